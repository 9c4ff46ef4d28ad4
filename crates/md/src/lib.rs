//! Molecules for simulated tempering: a native vector engine, and a bridge to OpenMM.
//!
//! Lengths are in nm, times in ps, masses in u and energies in kJ/mol.

mod dynamics;
mod error;

pub use dynamics::{BOLTZMANN, Dynamics};
pub use error::ReadError;
