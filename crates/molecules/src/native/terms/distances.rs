//! The distances between all pairs of atoms.
//!
//! Most terms depend on distances alone. They only add up their derivatives here, and one pass at
//! the end turns those into forces.

use std::ops::Range;

use crate::native::real::Real;
use crate::native::vector3::Vector3;

/// The number of pairs among so many atoms.
pub(super) fn count(atoms: usize) -> usize {
    atoms * atoms.saturating_sub(1) / 2
}

/// The place of two different atoms, in either order, among the pairs (i, j) with j < i.
pub(in crate::native) fn place([i, j]: [usize; 2]) -> usize {
    count(i.max(j)) + i.min(j)
}

/// The places of atom i's pairs with the atoms before it.
#[inline(always)]
pub(super) fn row(i: usize) -> Range<usize> {
    count(i)..count(i) + i
}

/// Each list has one entry for each [`place`].
pub(super) struct Distances<R> {
    /// r².
    pub(super) squared: Vec<R>,
    /// 1/r².
    pub(super) per_squared: Vec<R>,
    /// dE/dr over r, which is 2·dE/d(r²).
    pub(super) radial: Vec<R>,
}

impl<R: Real> Distances<R> {
    pub(super) fn new(atoms: usize, zero: R) -> Self {
        let zeros = vec![zero; count(atoms)];
        Self { squared: zeros.clone(), per_squared: zeros.clone(), radial: zeros }
    }

    #[inline(always)]
    pub(super) fn measure(&mut self, x: &[Vector3<R>]) {
        for (i, &own) in x.iter().enumerate() {
            let pairs = self.squared[row(i)].iter_mut().zip(&mut self.per_squared[row(i)]);
            for ((squared, per_squared), &other) in pairs.zip(x) {
                let apart = own - other;
                *squared = apart.dot(apart);
                *per_squared = squared.recip();
            }
        }
    }

    /// Sets the `forces` from the derivatives.
    #[inline(always)]
    pub(super) fn push(&self, x: &[Vector3<R>], forces: &mut [Vector3<R>]) {
        for (i, &own) in x.iter().enumerate() {
            let mut total = own.origin();
            for ((&radial, &other), force) in self.radial[row(i)].iter().zip(x).zip(&mut *forces) {
                let apart = own - other;
                total = apart.mul_add(radial, total);
                *force = apart.mul_add(radial, *force);
            }
            forces[i] = own.origin() - total;
        }
    }
}
