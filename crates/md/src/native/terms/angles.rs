//! Angles: E = ½k(θ − θ₀)².

use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

#[derive(Clone, Debug)]
pub(in crate::native) struct Angle {
    pub(in crate::native) atoms: [usize; 3],
    pub(in crate::native) angle: Param,
    pub(in crate::native) stiffness: Param,
}

#[inline(always)]
pub(super) fn add<R: Real>(angles: &[Angle], x: &[Vector3<R>], forces: &mut [Vector3<R>]) -> R {
    let mut energy = x[0].zero();
    for &Angle { atoms: [i, vertex, k], angle, stiffness } in angles {
        let (a, b) = (x[i] - x[vertex], x[k] - x[vertex]);
        let (normal, along) = (a.cross(b), a.dot(b));
        // The floor gives a straight angle no force, in place of 0/0.
        let area = normal.dot(normal).sqrt().max(along.constant(1e-9));
        let bend = area.atan2(along) - along.constant(angle);
        let slope = bend * stiffness;
        energy = slope.mul_add(bend, energy);

        // ∂θ/∂a = (a·(a·b)/a² − b)/|a × b|, and likewise for b.
        let scale = slope / area;
        let on_i = (b - a * (along / a.dot(a))) * scale;
        let on_k = (a - b * (along / b.dot(b))) * scale;
        forces[i] += on_i;
        forces[k] += on_k;
        forces[vertex] -= on_i + on_k;
    }
    energy * 0.5
}
