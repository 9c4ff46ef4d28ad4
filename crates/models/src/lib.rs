//! The double well and the Ising lattice for simulated tempering.
//!
//! Each is a plain scalar [`Model`](ladderlift_tempering::Model) that reads like the paper, a vector
//! [`Engine`](ladderlift_tempering::Engine) across chains, and an exact solution.

mod generators;
mod ising;
mod well;

pub use ising::{Ising, IsingField, onsager};
pub use ladderlift_tempering::InstructionSet;
pub use well::DoubleWell;

/// A parameter that the model cannot take.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{name} must be {allowed}")]
#[non_exhaustive]
pub struct ParameterError {
    /// The parameter.
    pub name: &'static str,
    /// What it may be.
    pub allowed: &'static str,
}
