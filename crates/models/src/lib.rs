//! The double well and the Ising lattice for simulated tempering.
//!
//! Each is a plain scalar [`Model`](ladderlift_tempering::Model) that reads like the paper, a vector
//! [`Engine`](ladderlift_tempering::Engine) across chains, and an exact solution. [`GaussianMixture`] is
//! a scalar model that is hard for a plain ladder.
//!
//! ```
//! // Deep in the ordered phase, a small lattice has nearly the energy of an infinite one.
//! let lattice = ladderlift_models::Ising::new(16)?;
//! let infinite = ladderlift_models::onsager::energy_density(0.6);
//! assert!((lattice.energy_density(0.6) - infinite).abs() < 1e-5);
//! # Ok::<(), ladderlift_models::ParameterError>(())
//! ```

mod generators;
mod ising;
mod mixture;
mod well;

pub use ising::{Ising, IsingField, onsager};
pub use mixture::{GaussianMixture, MixturePoint};
pub use well::DoubleWell;

/// A parameter that the model cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} must be {allowed}")]
pub struct ParameterError {
    pub name: &'static str,
    pub allowed: &'static str,
}
