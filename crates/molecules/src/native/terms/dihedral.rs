//! The dihedral angle φ of four atoms, and its gradient.

use crate::native::real::Real;
use crate::native::vector3::Vector3;

pub(super) struct Dihedral<R> {
    atoms: [usize; 4],
    pub(super) cos: R,
    pub(super) sin: R,
    /// ∂φ/∂x of the first atom and of the last.
    ends: [Vector3<R>; 2],
    /// The outer bonds' projections on the middle one, in units of its length.
    overhangs: [R; 2],
}

impl<R: Real> Dihedral<R> {
    #[inline(always)]
    pub(super) fn of(atoms: [usize; 4], x: &[Vector3<R>]) -> Self {
        let [i, j, k, l] = atoms;
        let (first, axis, last) = (x[j] - x[i], x[k] - x[j], x[l] - x[k]);
        let (m, n) = (first.cross(axis), axis.cross(last));
        let (mm, nn, axis_squared) = (m.dot(m), n.dot(n), axis.dot(axis));
        let (length, per_both, per_axis) =
            (axis_squared.sqrt(), (mm * nn).recip(), axis_squared.recip());
        let scale = per_both.sqrt();
        Self {
            atoms,
            cos: m.dot(n) * scale,
            sin: length * first.dot(n) * scale,
            ends: [m * -(length * nn * per_both), n * (length * mm * per_both)],
            overhangs: [first.dot(axis) * per_axis, last.dot(axis) * per_axis],
        }
    }

    /// φ in (−π, π].
    #[inline(always)]
    pub(super) fn angle(&self) -> R {
        self.sin.atan2(self.cos)
    }

    /// Adds the forces of an energy with this `slope` dE/dφ.
    #[inline(always)]
    pub(super) fn push(&self, slope: R, forces: &mut [Vector3<R>]) {
        let [i, j, k, l] = self.atoms;
        let (first, last) = (self.ends[0] * slope, self.ends[1] * slope);
        let shared = first * self.overhangs[0] - last * self.overhangs[1];
        forces[i] -= first;
        forces[j] += first + shared;
        forces[k] += last - shared;
        forces[l] -= last;
    }
}
