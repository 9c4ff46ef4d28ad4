//! Bonds and Urey–Bradley springs: E = ½k(r − r₀)².

use super::distances::Distances;
use crate::native::real::{Param, Real};

#[derive(Clone, Debug)]
pub(in crate::native) struct Bond {
    pub(in crate::native) pair: usize,
    pub(in crate::native) length: Param,
    pub(in crate::native) stiffness: Param,
}

#[inline(always)]
pub(super) fn add<R: Real>(bonds: &[Bond], distances: &mut Distances<R>, scale: R) -> R {
    let mut energy = scale.zero();
    for &Bond { pair, length, stiffness } in bonds {
        let r = distances.squared[pair].sqrt();
        let stretch = r - r.constant(length);
        let slope = stretch * stiffness;
        energy = slope.mul_add(stretch, energy);
        distances.radial[pair] += slope * scale / r;
    }
    energy * 0.5
}
