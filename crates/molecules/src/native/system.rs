//! A molecule's masses, constraints and force field.

use fearless_simd::{Simd, dispatch, prelude::*};
use ladderlift_tempering::InstructionSet;

use super::constraints::Constraint;
use super::integrator::Replicas;
use super::lanes::Lanes;
use super::real::Real;
use super::terms::{Scratch, Terms};
use super::vector3::Vector3;
use crate::Dynamics;

/// An OpenMM System that the native engine can run.
#[derive(Clone, Debug)]
pub struct System {
    pub(super) masses: Vec<f64>,
    pub(super) constraints: Vec<Constraint>,
    /// Whether it has a `CMMotionRemover`.
    pub(super) removes_drift: bool,
    pub(super) terms: Terms,
    /// Each force of the file on its own, by name.
    pub(super) forces: Vec<(String, Terms)>,
}

/// The energy and the forces of one conformation.
#[derive(Clone, Debug)]
pub struct Evaluation {
    /// The potential energy, in kJ/mol.
    pub energy: f64,
    /// The force on each atom, in kJ/mol/nm.
    pub forces: Vec<[f64; 3]>,
}

impl System {
    pub fn atoms(&self) -> usize {
        self.masses.len()
    }

    /// Three for each atom, less the constraints and any centre of mass that is held still.
    pub fn degrees_of_freedom(&self) -> usize {
        (3 * self.atoms())
            .saturating_sub(self.constraints.len() + 3 * usize::from(self.removes_drift))
    }

    /// Evaluates in double precision, by the scalar twin. There must be one position for each atom.
    pub fn evaluate(&self, positions: &[[f64; 3]]) -> Option<Evaluation> {
        (positions.len() == self.atoms()).then(|| evaluate(&self.terms, positions))
    }

    /// The name and the energy of each of the file's forces, in double precision.
    pub fn energies(&self, positions: &[[f64; 3]]) -> Option<Vec<(&str, f64)>> {
        let each = self
            .forces
            .iter()
            .map(|(name, terms)| (name.as_str(), evaluate(terms, positions).energy));
        (positions.len() == self.atoms()).then(|| each.collect())
    }

    /// Evaluates in single precision, by the vector code that the dynamics runs.
    pub fn evaluate_in_lanes(
        &self,
        positions: &[[f64; 3]],
        instructions: InstructionSet,
    ) -> Option<Evaluation> {
        (positions.len() == self.atoms())
            .then(|| dispatch!(instructions.level(), simd => self.in_lanes(simd, positions)))
    }

    fn in_lanes<S: Simd>(&self, simd: S, positions: &[[f64; 3]]) -> Evaluation {
        let zero = Lanes::new(S::f32s::splat(simd, 0.0));
        let mut replicas = Replicas::new(self, Dynamics::default(), zero);
        let spread = |position: &[f64; 3]| Vector3(position.map(|value| zero.constant(value)));
        replicas.positions = positions.iter().map(spread).collect();
        super::engine::evaluate(simd, &mut replicas, true);
        Evaluation {
            energy: replicas.potential.lane(0),
            forces: replicas.forces.iter().map(|force| force.lane(0)).collect(),
        }
    }
}

fn evaluate(terms: &Terms, positions: &[[f64; 3]]) -> Evaluation {
    let x: Vec<_> = positions.iter().copied().map(Vector3).collect();
    let mut forces = x.clone();
    let energy = terms.evaluate(&x, &mut forces, &mut Scratch::new(x.len(), 0.0));
    Evaluation { energy, forces: forces.into_iter().map(|force| force.0).collect() }
}
