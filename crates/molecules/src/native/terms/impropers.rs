//! CHARMM's impropers: E = k(φ − φ₀)².

use std::f64::consts::TAU;

use super::dihedral::Dihedral;
use crate::native::real::{Param, Real};
use crate::native::vector3::Vector3;

#[derive(Clone, Debug)]
pub(in crate::native) struct Improper {
    pub(in crate::native) atoms: [usize; 4],
    pub(in crate::native) angle: Param,
    pub(in crate::native) stiffness: Param,
    /// Whether φ − φ₀ is taken the short way round.
    pub(in crate::native) wrapped: bool,
}

#[inline(always)]
pub(super) fn add<R: Real>(
    impropers: &[Improper],
    x: &[Vector3<R>],
    forces: &mut [Vector3<R>],
) -> R {
    let mut energy = x[0].zero();
    for &Improper { atoms, angle, stiffness, wrapped } in impropers {
        let dihedral = Dihedral::of(atoms, x);
        let mut twist = dihedral.angle() - energy.constant(angle);
        if wrapped {
            twist -= (twist * (1.0 / TAU)).round() * TAU;
        }
        energy += twist * twist * stiffness;
        dihedral.push(twist * stiffness * 2.0, forces);
    }
    energy
}
