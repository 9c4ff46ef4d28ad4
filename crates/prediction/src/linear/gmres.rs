//! The generalised minimal residual method of Saad and Schultz, without restarts.

use crate::linear::vector::{add_scaled, orthonormalise};

const TOLERANCE: f64 = 1e-9;
const MOST_ITERATIONS: usize = 300;

/// The x with A·x = b for each of the `right_sides` b, unless an iteration fails to converge.
///
/// `apply` multiplies several vectors by A. The solves keep in step, so a large A is read once for all.
pub(crate) fn solve(
    apply: impl Fn(&[&[f64]]) -> Vec<Vec<f64>>,
    right_sides: Vec<Vec<f64>>,
) -> Option<Vec<Vec<f64>>> {
    let mut solves = Vec::from_iter(right_sides.into_iter().map(Solve::new));
    for _ in 0..=MOST_ITERATIONS {
        let open = Vec::from_iter(solves.iter_mut().filter(|own| !own.has_converged()));
        if open.is_empty() {
            return Some(solves.into_iter().map(Solve::solution).collect());
        }
        let images =
            apply(&Vec::from_iter(open.iter().map(|own| &own.basis[own.columns.len()][..])));
        open.into_iter().zip(images).for_each(|(own, image)| own.extend(image));
    }
    None
}

struct Solve {
    basis: Vec<Vec<f64>>,
    /// The triangular matrix, the rotations that made it so, and the right side under those.
    columns: Vec<Vec<f64>>,
    rotations: Vec<(f64, f64)>,
    target: Vec<f64>,
    /// The residual at which to stop.
    enough: f64,
}

impl Solve {
    fn new(mut right_side: Vec<f64>) -> Self {
        let target = orthonormalise(&mut right_side, &[]);
        let (columns, rotations, enough) = (Vec::new(), Vec::new(), TOLERANCE * target[0]);
        Self { basis: vec![right_side], columns, rotations, target, enough }
    }

    fn has_converged(&self) -> bool {
        self.target[self.columns.len()].abs() <= self.enough
    }

    /// Takes in the `image` of the last vector of the basis.
    fn extend(&mut self, mut image: Vec<f64>) {
        let (step, mut column) = (self.columns.len(), orthonormalise(&mut image, &self.basis));
        self.basis.push(image);
        for (index, &rotation) in self.rotations.iter().enumerate() {
            rotate(&mut column[index..], rotation);
        }
        let length = libm::hypot(column[step], column[step + 1]);
        self.rotations.push((column[step] / length, column[step + 1] / length));
        self.target.push(0.0);
        rotate(&mut column[step..], self.rotations[step]);
        rotate(&mut self.target[step..], self.rotations[step]);
        self.columns.push(column);
    }

    fn solution(mut self) -> Vec<f64> {
        let mut x = vec![0.0; self.basis[0].len()];
        for (index, column) in self.columns.iter().enumerate().rev() {
            let coefficient = self.target[index] / column[index];
            add_scaled(&mut self.target[..index], -coefficient, column);
            add_scaled(&mut x, coefficient, &self.basis[index]);
        }
        x
    }
}

/// Givens' rotation of the first two entries.
fn rotate(pair: &mut [f64], (cos, sin): (f64, f64)) {
    (pair[0], pair[1]) = (cos * pair[0] + sin * pair[1], cos * pair[1] - sin * pair[0]);
}
