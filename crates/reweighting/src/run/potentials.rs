//! The reduced potentials of a run whose rungs differ by more than a factor on one energy.

use crate::multistate::Matrix;

/// For each rung, the columns whose sum gives every row's reduced potential there, each with its factor.
pub struct Potentials<'a>(pub Vec<Vec<(f64, &'a [f64])>>);

impl Matrix for Potentials<'_> {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn samples(&self) -> usize {
        self.0.iter().flatten().map(|(_, column)| column.len()).min().unwrap_or(0)
    }

    fn read(&self, rung: usize, first: usize, values: &mut [f64]) {
        values.fill(0.0);
        for &(factor, column) in &self.0[rung] {
            crate::vector::add_scaled(values, factor, &column[first..]);
        }
    }
}
