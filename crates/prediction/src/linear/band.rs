//! A band matrix and its LU factors.
//!
//! There is no pivoting: the matrices here are I − P with P a contraction, which needs none.

use std::ops::Range;

use crate::linear::vector::{add_scaled, dot};

pub(crate) struct Band {
    /// How far from the diagonal an entry may lie.
    reach: usize,
    rows: Vec<Vec<f64>>,
}

impl Band {
    pub(crate) fn zeros(size: usize, reach: usize) -> Self {
        let mut band = Self { reach, rows: vec![Vec::new(); size] };
        (0..size).for_each(|row| band.rows[row] = vec![0.0; band.columns(row).len()]);
        band
    }

    pub(crate) fn identity(size: usize, reach: usize) -> Self {
        let mut band = Self::zeros(size, reach);
        (0..size).for_each(|row| band.from(row, row)[0] = 1.0);
        band
    }

    fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.reach)..self.rows.len().min(row + self.reach + 1)
    }

    /// The entries of `row`, from `column` on.
    pub(crate) fn from(&mut self, row: usize, column: usize) -> &mut [f64] {
        let first = self.columns(row).start;
        &mut self.rows[row][column - first..]
    }

    /// `None` if a pivot is not above `floor`.
    #[inline(always)]
    pub(crate) fn factor(mut self, floor: f64) -> Option<Factors> {
        for row in 0..self.rows.len() {
            let (first, mut entries) =
                (self.columns(row).start, std::mem::take(&mut self.rows[row]));
            for column in first..row {
                let (upper, rest) = (self.from(column, column), &mut entries[column - first..]);
                if rest[0] != 0.0 {
                    let multiple = rest[0] / upper[0];
                    add_scaled(rest, -multiple, upper);
                    rest[0] = multiple;
                }
            }
            (entries[row - first] > floor).then_some(())?;
            self.rows[row] = entries;
        }
        Some(Factors(self))
    }
}

pub(crate) struct Factors(Band);

impl Factors {
    /// Replaces the right side by the solution.
    #[inline(always)]
    pub(crate) fn solve(&self, x: &mut [f64]) {
        let rows = self.0.rows.iter().enumerate();
        for (row, entries) in rows.clone() {
            x[row] -= dot(entries, &x[self.0.columns(row).start..row]);
        }
        for (row, entries) in rows.rev() {
            let upper = &entries[row - self.0.columns(row).start..];
            x[row] = (x[row] - dot(&upper[1..], &x[row + 1..])) / upper[0];
        }
    }
}
