//! The force field, one file a term. Each adds its derivatives and returns its energy.

pub(super) mod angles;
pub(super) mod bonds;
pub(super) mod born;
pub(super) mod cmap;
mod descreening;
mod dihedral;
pub(super) mod distances;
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
    distances: distances::Distances<R>,
    shells: obc::Shells<R>,
}

impl<R: Real> Scratch<R> {
    pub(super) fn new(atoms: usize, zero: R) -> Self {
        Self {
            distances: distances::Distances::new(atoms, zero),
            shells: obc::Shells::new(atoms, zero),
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
        self.push(x, forces, scratch) + self.pair_energy(scratch, x[0].zero())
    }

    /// Sets the `forces`. Returns the energy but for that of the pairs, which few steps need.
    #[inline(always)]
    pub(super) fn push<R: Real>(
        &self,
        x: &[Vector3<R>],
        forces: &mut [Vector3<R>],
        Scratch { distances, shells }: &mut Scratch<R>,
    ) -> R {
        let zero = x[0].zero();
        let mut energy = zero;
        distances.measure(x);
        match &self.solvent {
            Some(solvent) => energy = solvent.solvate(distances, shells, zero),
            None => distances.radial.fill(zero),
        }
        self.pairs.add(self.solvent.as_ref(), distances, shells);
        energy += bonds::add(&self.bonds, distances, zero)
            + angles::add(&self.angles, distances, zero)
            + self.torsions.add_even(distances, zero);
        distances.push(x, forces);
        energy
            + self.torsions.add_general(x, forces)
            + impropers::add(&self.impropers, x, forces)
            + cmap::add(&self.corrections, x, forces)
    }

    /// The energy that the last [`push`](Self::push) left out.
    #[inline(always)]
    pub(super) fn pair_energy<R: Real>(&self, scratch: &Scratch<R>, zero: R) -> R {
        let Scratch { distances, shells } = scratch;
        let energy = self.pairs.energy(distances, shells.atoms.len(), zero);
        match &self.solvent {
            Some(solvent) => energy + solvent.pair_energy(distances, shells, zero),
            None => energy,
        }
    }
}
