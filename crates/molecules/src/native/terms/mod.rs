//! The force field, one file a term. Each adds its derivatives and returns its energy.

pub(super) mod angles;
pub(super) mod bonds;
pub(super) mod born;
pub(super) mod cmap;
mod descreening;
mod dihedral;
pub(super) mod distances;
pub(super) mod impropers;
pub(super) mod neck;
pub(super) mod pairs;
pub(super) mod restraints;
pub(super) mod solvent;
pub(super) mod torsions;

use super::formula::Tape;
use super::real::Real;
use super::vector3::Vector3;
use crate::Heated;

/// The terms of one OpenMM force, or of a whole system.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms {
    pub(super) bonds: Vec<bonds::Bond>,
    pub(super) angles: Vec<angles::Angle>,
    pub(super) torsions: torsions::Torsions,
    pub(super) impropers: Vec<impropers::Improper>,
    pub(super) corrections: Vec<cmap::Correction>,
    pub(super) pairs: pairs::Pairs,
    pub(super) solvent: Option<solvent::Solvent>,
    pub(super) restraints: Vec<restraints::Restraints>,
    /// Solute tempering scales these, the maps, the pairs and the polar part of the solvent.
    heated_torsions: torsions::Torsions,
    /// ΣF of the flattened angles.
    flattened: torsions::Torsions,
    heats_solute: bool,
}

/// The potential energy at λ = 1, in two parts.
#[derive(Clone, Copy)]
pub(super) struct Energies<R> {
    /// This is what solute tempering scales.
    pub(super) solute: R,
    pub(super) rest: R,
}

/// Memory that one evaluation leaves for the next.
pub(super) struct Scratch<R> {
    distances: distances::Distances<R>,
    shells: solvent::Shells<R>,
    tape: Tape<R>,
}

impl<R: Real> Scratch<R> {
    pub(super) fn new(atoms: usize, zero: R) -> Self {
        Self {
            distances: distances::Distances::new(atoms, zero),
            shells: solvent::Shells::new(atoms, zero),
            tape: Vec::new(),
        }
    }
}

impl Terms {
    pub(super) fn new(atoms: usize) -> Self {
        Self { pairs: pairs::Pairs::new(atoms), ..Self::default() }
    }

    /// These terms on a ladder that heats this `part`, which is the whole molecule if it is a solute.
    pub(super) fn heating(mut self, part: &Heated) -> Self {
        match part {
            Heated::Solute(solute) => {
                self.heated_torsions = self.torsions.take(|atoms| solute.torsions.contains(atoms));
                self.heats_solute = true;
            }
            Heated::Angles(angles) => {
                for angle in angles {
                    let waves = (1..).zip(&angle.harmonics);
                    waves.for_each(|(n, &wave)| self.flattened.insert_wave(angle.atoms, n, wave));
                }
            }
        }
        self
    }

    /// Whether the energy depends on where the molecule is.
    pub(super) fn holds_positions(&self) -> bool {
        let mut held = self.restraints.iter().flat_map(|own| &own.terms);
        held.any(|(own, _)| matches!(own, restraints::Held::Position(_)))
    }

    /// Sets the `forces` at the positions `x` and λ = 1, and returns the energy.
    pub(super) fn evaluate(
        &self,
        x: &[Vector3<f64>],
        forces: &mut [Vector3<f64>],
        scratch: &mut Scratch<f64>,
    ) -> f64 {
        let Energies { solute, rest } = self.push(x, 1.0, forces, scratch);
        solute + rest + self.pair_energy(scratch, 0.0)
    }

    /// Sets the `forces` at `lambda`. The energies lack that of the pairs, which few steps need.
    #[inline(always)]
    pub(super) fn push<R: Real>(
        &self,
        x: &[Vector3<R>],
        lambda: R,
        forces: &mut [Vector3<R>],
        Scratch { distances, shells, tape }: &mut Scratch<R>,
    ) -> Energies<R> {
        let (zero, one) = (lambda.zero(), lambda.constant(1.0));
        // The pairs are many and the unheated terms few. So those are divided by λ, and the sum multiplied.
        let scale = if self.heats_solute { lambda } else { one };
        let (unheated, [mut solute, mut rest]) = (scale.recip(), [zero; 2]);
        distances.measure(x);
        match &self.solvent {
            Some(solvent) => [solute, rest] = solvent.solvate(distances, shells, unheated),
            None => distances.radial.fill(zero),
        }
        self.pairs.add(self.solvent.as_ref(), distances, shells);
        rest += bonds::add(&self.bonds, distances, unheated)
            + angles::add(&self.angles, distances, unheated);
        let mut of_torsions = [zero; 3];
        let torsions = [
            (&self.torsions, unheated),
            (&self.heated_torsions, one),
            (&self.flattened, lambda - 1.0),
        ];
        for ((own, factor), energy) in torsions.iter().zip(&mut of_torsions) {
            *energy = own.add_even(distances, *factor);
        }
        distances.push(x, forces);
        for ((own, factor), energy) in torsions.iter().zip(&mut of_torsions) {
            *energy += own.add_general(x, forces, *factor);
        }
        solute += of_torsions[1] + cmap::add(&self.corrections, x, forces);
        for force in forces.iter_mut().filter(|_| self.heats_solute) {
            *force = *force * scale;
        }
        rest += of_torsions[0]
            + impropers::add(&self.impropers, x, forces)
            + restraints::add(&self.restraints, x, forces, tape);
        Energies { solute, rest }
    }

    /// The energy that the last [`push`](Self::push) left out.
    #[inline(always)]
    pub(super) fn pair_energy<R: Real>(&self, scratch: &Scratch<R>, zero: R) -> R {
        let Scratch { distances, shells, .. } = scratch;
        let energy = self.pairs.energy(distances, shells.atoms.len(), zero);
        match &self.solvent {
            Some(solvent) => energy + solvent.pair_energy(distances, shells, zero),
            None => energy,
        }
    }
}
