//! The double well, as the paper defines it.

mod deviates;
mod exact;
mod vector;

use ladderlift_tempering::{Engine, Generator, InstructionSet, Model, Origin};
use rand::RngExt;
use rand_distr::StandardNormal;

use crate::ParameterError;

/// U(x) = C(x² − 1)², sampled by Metropolis steps with a Gaussian proposal.
#[derive(Clone, Copy, Debug)]
pub struct DoubleWell {
    barrier: f64,
    step: f64,
}

impl DoubleWell {
    /// The well with `barrier` C, and proposals of standard deviation `step`.
    pub fn new(barrier: f64, step: f64) -> Result<Self, ParameterError> {
        for (name, value) in [("barrier", barrier), ("step", step)] {
            if !(value > 0.0 && value.is_finite()) {
                return Err(ParameterError { name, allowed: "a positive number" });
            }
        }
        Ok(Self { barrier, step })
    }

    /// U(x).
    pub fn potential(&self, x: f64) -> f64 {
        let stretch = x * x - 1.0;
        self.barrier * (stretch * stretch)
    }

    /// The vector engine: one chain a lane.
    pub fn engine(self, instructions: InstructionSet) -> Box<dyn Engine> {
        Box::new(vector::WellEngine { well: self, instructions })
    }
}

impl Model for DoubleWell {
    type Configuration = f64;

    fn start(&self, origin: Origin, rng: &mut Generator) -> f64 {
        if origin == Origin::Random && rng.random() { 1.0 } else { -1.0 }
    }

    fn step(&self, x: &mut f64, beta: f64, rng: &mut Generator) {
        let proposal = *x + self.step * rng.sample::<f64, _>(StandardNormal);
        let rise = self.potential(proposal) - self.potential(*x);
        if rise <= 0.0 || rng.random::<f64>() < (-beta * rise).exp() {
            *x = proposal;
        }
    }

    fn energy(&self, x: &f64) -> f64 {
        self.potential(*x)
    }

    fn observables(&self) -> Vec<String> {
        vec!["x".into()]
    }

    fn observe(&self, x: &f64, values: &mut [f64]) {
        values[0] = *x;
    }
}
