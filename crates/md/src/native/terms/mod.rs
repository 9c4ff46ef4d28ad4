//! The force field, one file a term. Each adds its forces and returns its energy.

pub(super) mod angles;
pub(super) mod bonds;
pub(super) mod cmap;
mod dihedral;
pub(super) mod impropers;
pub(super) mod obc;
pub(super) mod pairs;
pub(super) mod torsions;

use super::real::Real;
use super::vector3::Vector3;

/// The terms of one OpenMM force, or of a whole system.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    pub(super) bonds: Vec<bonds::Bond>,
    pub(super) angles: Vec<angles::Angle>,
    pub(super) torsions: torsions::Torsions,
    pub(super) impropers: Vec<impropers::Improper>,
    pub(super) corrections: Vec<cmap::Correction>,
    pub(super) pairs: pairs::Pairs,
    pub(super) solvent: Option<obc::Solvent>,
}

/// Memory that one evaluation leaves for the next.
pub(super) struct Scratch<R> {
    pairs: Vec<pairs::Cell<R>>,
    atoms: Vec<obc::Born<R>>,
}

impl<R: Real> Scratch<R> {
    pub(super) fn new(atoms: usize, zero: R) -> Self {
        Self {
            pairs: vec![pairs::Cell::new(zero); pairs::count(atoms)],
            atoms: vec![obc::Born::new(zero); atoms],
        }
    }
}

impl Terms {
    pub(super) fn new(atoms: usize) -> Self {
        Self { pairs: pairs::Pairs::new(atoms), ..Self::default() }
    }

    /// Sets the `forces` at the positions `x`, and returns the energy.
    #[inline(always)]
    pub(super) fn evaluate<R: Real>(
        &self,
        x: &[Vector3<R>],
        forces: &mut [Vector3<R>],
        scratch: &mut Scratch<R>,
    ) -> R {
        forces.fill(x[0].origin());
        bonds::add(&self.bonds, x, forces)
            + angles::add(&self.angles, x, forces)
            + self.torsions.add(x, forces)
            + impropers::add(&self.impropers, x, forces)
            + cmap::add(&self.corrections, x, forces)
            + self.pairs.add(self.solvent.as_ref(), x, forces, scratch)
    }
}
