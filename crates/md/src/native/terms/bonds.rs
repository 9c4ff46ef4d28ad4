//! Bonds and Urey–Bradley springs: E = ½k(r − r₀)².

use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

#[derive(Clone, Debug)]
pub(in crate::native) struct Bond {
    pub(in crate::native) atoms: [usize; 2],
    pub(in crate::native) length: Param,
    pub(in crate::native) stiffness: Param,
}

#[inline(always)]
pub(super) fn add<R: Real>(bonds: &[Bond], x: &[Vector3<R>], forces: &mut [Vector3<R>]) -> R {
    let mut energy = x[0].zero();
    for &Bond { atoms: [i, j], length, stiffness } in bonds {
        let apart = x[i] - x[j];
        let r = apart.dot(apart).sqrt();
        let stretch = r - r.constant(length);
        let slope = stretch * stiffness;
        energy = slope.mul_add(stretch, energy);
        let pull = apart * (slope / r);
        forces[i] -= pull;
        forces[j] += pull;
    }
    energy * 0.5
}
