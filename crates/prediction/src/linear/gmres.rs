//! The generalised minimal residual method of Saad and Schultz, without restarts.

use crate::linear::vector::{add_scaled, orthonormalise};

const TOLERANCE: f64 = 1e-9;
const MOST_ITERATIONS: usize = 300;

/// The x with `apply`(x) = `right_side`, unless the iteration fails to converge.
pub(crate) fn solve(
    apply: impl Fn(&[f64]) -> Vec<f64>,
    mut right_side: Vec<f64>,
) -> Option<Vec<f64>> {
    let mut target = orthonormalise(&mut right_side, &[]);
    if target[0] == 0.0 {
        return Some(right_side);
    }
    let (enough, mut basis) = (TOLERANCE * target[0], vec![right_side]);
    let (mut columns, mut rotations) = (Vec::new(), Vec::new());
    for step in 0..MOST_ITERATIONS {
        let mut next = apply(&basis[step]);
        let mut column = orthonormalise(&mut next, &basis);
        basis.push(next);
        for (index, &rotation) in rotations.iter().enumerate() {
            rotate(&mut column[index..], rotation);
        }
        let length = libm::hypot(column[step], column[step + 1]);
        rotations.push((column[step] / length, column[step + 1] / length));
        target.push(0.0);
        rotate(&mut column[step..], rotations[step]);
        rotate(&mut target[step..], rotations[step]);
        columns.push(column);

        if target[step + 1].abs() <= enough {
            let mut x = vec![0.0; basis[0].len()];
            for (index, column) in columns.iter().enumerate().rev() {
                let coefficient = target[index] / column[index];
                add_scaled(&mut target[..index], -coefficient, column);
                add_scaled(&mut x, coefficient, &basis[index]);
            }
            return Some(x);
        }
    }
    None
}

/// Givens' rotation of the first two entries.
fn rotate(pair: &mut [f64], (cos, sin): (f64, f64)) {
    (pair[0], pair[1]) = (cos * pair[0] + sin * pair[1], cos * pair[1] - sin * pair[0]);
}
