//! The Ising lattice at a fixed β, on a ladder in its external field.

use ladderlift_tempering::{Engine, Generator, InstructionSet, Model, Origin};
use rand::RngExt;

use super::Ising;
use super::vector::LatticeEngine;
use crate::ParameterError;

/// π(σ | h) ∝ exp(−βH(σ) + βh·Σσ): Hamiltonian tempering in the field h.
///
/// The exponent is linear in h, as it is in β for a temperature ladder. So a ladder's "β" is h here,
/// and the "energy" is its conjugate, −βΣσ. A step is one heat-bath sweep.
#[derive(Clone, Copy, Debug)]
pub struct IsingField {
    pub(super) lattice: Ising,
    pub(super) beta: f64,
}

impl IsingField {
    /// The `lattice` at the inverse temperature `beta`.
    pub fn new(lattice: Ising, beta: f64) -> Result<Self, ParameterError> {
        if (1e-6..=1e6).contains(&beta) {
            Ok(Self { lattice, beta })
        } else {
            Err(ParameterError { name: "beta", allowed: "from 1e-6 to 1e6" })
        }
    }

    /// The vector engine: one chain a bit, or for few chains one site a bit.
    #[inline(never)]
    pub fn engine(self, instructions: InstructionSet) -> Box<dyn Engine> {
        Box::new(LatticeEngine { rule: self, instructions })
    }

    /// The heat bath's probability for a spin whose neighbours and field add up to `pull`.
    pub(super) fn probability_of_up(&self, pull: f64) -> f64 {
        1.0 / (1.0 + libm::exp(-2.0 * self.beta * pull))
    }
}

fn moment(spins: &[i8]) -> f64 {
    spins.iter().copied().map(f64::from).sum()
}

impl Model for IsingField {
    type Configuration = Vec<i8>;

    fn start(&self, origin: Origin, rng: &mut Generator) -> Vec<i8> {
        self.lattice.start(origin, rng)
    }

    fn step(&self, spins: &mut Vec<i8>, field: f64, rng: &mut Generator) {
        let up = [-4.0, -2.0, 0.0, 2.0, 4.0].map(|around| self.probability_of_up(around + field));
        let side = self.lattice.side;
        for row in 0..side {
            for column in 0..side {
                let around = self.lattice.neighbours(spins, row, column);
                let probability = up[(around + 4) as usize / 2];
                spins[row * side + column] = if rng.random::<f64>() < probability { 1 } else { -1 };
            }
        }
    }

    fn energy(&self, spins: &Vec<i8>) -> f64 {
        -self.beta * moment(spins)
    }

    fn observables(&self) -> Vec<String> {
        ["bond_energy", "magnetisation", "abs_magnetisation", "susceptibility"]
            .map(String::from)
            .into()
    }

    fn observe(&self, spins: &Vec<i8>, values: &mut [f64]) {
        self.lattice.observe(spins, values);
        values[0] = self.lattice.energy(spins);
    }
}
