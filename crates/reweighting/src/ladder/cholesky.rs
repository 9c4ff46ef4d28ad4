//! Cholesky's method for banded systems. nalgebra's is dense, so its cost would grow as K³.

use crate::vector::{add_scaled, dot};

/// The factor L of A = LLᵀ. A row ends at the diagonal, and leaves out its leading zeros.
pub(super) struct Cholesky {
    rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// Factors the lower triangle `rows`. A pivot that rounding takes below its floor is raised.
    pub(super) fn new(mut rows: Vec<Vec<f64>>, pivot_floors: &[f64]) -> Self {
        for (i, &floor) in pivot_floors.iter().enumerate() {
            let (done, rest) = rows.split_at_mut(i);
            let (diagonal, row) = rest[0].split_last_mut().expect("a row has its diagonal");
            substitute_forward(&done[i - row.len()..], row);
            *diagonal = libm::sqrt((*diagonal - dot(row, row)).max(floor));
        }
        Self { rows }
    }

    /// The x with Ax = `right_side`.
    pub(super) fn solve(&self, right_side: Vec<f64>) -> Vec<f64> {
        let mut x = right_side;
        substitute_forward(&self.rows, &mut x);
        for (i, row) in self.rows.iter().enumerate().rev() {
            let before = row.len() - 1;
            x[i] /= row[before];
            let solved = x[i];
            add_scaled(&mut x[i - before..i], -solved, row);
        }
        x
    }
}

/// `x` has an entry for each of the `rows`, and is zero before the first.
fn substitute_forward(rows: &[Vec<f64>], x: &mut [f64]) {
    for (i, row) in rows.iter().enumerate() {
        let (last, shared) = (row.len() - 1, i.min(row.len() - 1));
        x[i] = (x[i] - dot(&row[last - shared..last], &x[i - shared..i])) / row[last];
    }
}
