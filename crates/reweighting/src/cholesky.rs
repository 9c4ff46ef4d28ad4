//! Symmetric positive-definite systems, summed in a fixed order on every processor.

use crate::vector::{add_scaled, dot};

/// The factor L of A = LLᵀ; row i has i + 1 entries.
pub(crate) struct Cholesky {
    rows: Vec<Vec<f64>>,
}

impl Cholesky {
    /// Factors the lower triangle `rows`. A pivot that rounding takes below its floor is raised.
    pub(crate) fn new(mut rows: Vec<Vec<f64>>, pivot_floors: &[f64]) -> Self {
        for (i, &floor) in pivot_floors.iter().enumerate() {
            let (done, rest) = rows.split_at_mut(i);
            let row = &mut rest[0];
            substitute_forward(done, row);
            row[i] = libm::sqrt((row[i] - dot(&row[..i], &row[..i])).max(floor));
        }
        Self { rows }
    }

    /// The x with Ax = `right_side`.
    pub(crate) fn solve(&self, right_side: Vec<f64>) -> Vec<f64> {
        let mut x = right_side;
        substitute_forward(&self.rows, &mut x);
        for (i, row) in self.rows.iter().enumerate().rev() {
            x[i] /= row[i];
            let solved = x[i];
            add_scaled(&mut x[..i], -solved, row);
        }
        x
    }
}

fn substitute_forward(rows: &[Vec<f64>], x: &mut [f64]) {
    for (i, row) in rows.iter().enumerate() {
        x[i] = (x[i] - dot(&row[..i], x)) / row[i];
    }
}
