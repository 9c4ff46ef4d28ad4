//! Angles: E = ½k(θ − θ₀)², with cos θ = (a² + b² − c²)/2ab from the sides of the triangle.

use super::distances::{Distances, place};
use crate::native::real::{Param, Real};

#[derive(Clone, Debug)]
pub(in crate::native) struct Angle {
    /// The pairs a and b that meet at the vertex, and then c.
    sides: [usize; 3],
    angle: Param,
    stiffness: Param,
}

impl Angle {
    pub(in crate::native) fn new([i, vertex, k]: [usize; 3], angle: f64, stiffness: f64) -> Self {
        let sides = [[i, vertex], [k, vertex], [i, k]].map(place);
        Self { sides, angle: angle.into(), stiffness: stiffness.into() }
    }
}

#[inline(always)]
pub(super) fn add<R: Real>(angles: &[Angle], distances: &mut Distances<R>, scale: R) -> R {
    let Distances { squared, per_squared, radial } = distances;
    let mut energy = scale.zero();
    for &Angle { sides: [a, b, c], angle, stiffness } in angles {
        let per_ab = (per_squared[a] * per_squared[b]).sqrt();
        let cos = (squared[a] + squared[b] - squared[c]) * 0.5 * per_ab;
        let (theta, sin) = cos.acos_and_sine();
        let bend = theta - theta.constant(angle);
        let slope = bend * stiffness;
        energy = slope.mul_add(bend, energy);

        // This is −dE/d cos θ. The sine is never 0, so a straight angle gives no 0/0.
        let opening = slope * scale / sin;
        let (across, along) = (opening * per_ab, opening * cos);
        radial[a] += along.mul_sub(per_squared[a], across);
        radial[b] += along.mul_sub(per_squared[b], across);
        radial[c] += across;
    }
    energy * 0.5
}
