//! The system being tempered, one chain at a time.

use crate::{Generator, Origin};

/// A system with an energy, and a way to sample exp(−βE) at a fixed β.
///
/// The target may be π₀(σ)·exp(−βE(σ)) with any π₀ that the steps respect. So β can be the power of a
/// likelihood, with E = −ln L and π₀ the prior, or any parameter that enters the exponent linearly.
pub trait Model {
    /// The configuration σ.
    type Configuration;

    /// A configuration to start from.
    fn start(&self, origin: Origin, rng: &mut Generator) -> Self::Configuration;

    /// One step that keeps exp(−βE) invariant.
    fn step(&self, configuration: &mut Self::Configuration, beta: f64, rng: &mut Generator);

    /// The energy E(σ) on which the rung moves.
    fn energy(&self, configuration: &Self::Configuration) -> f64;

    /// The names of what is measured beside β and the energy.
    fn observables(&self) -> Vec<String> {
        Vec::new()
    }

    /// Writes one value for each of the [`observables`](Self::observables).
    fn observe(&self, _configuration: &Self::Configuration, _values: &mut [f64]) {}
}
