//! Molecules for simulated tempering: a native vector engine, and a bridge to OpenMM.
//!
//! Lengths are in nm, times in ps, masses in u and energies in kJ/mol.

mod backbone;
pub mod dcd;
mod dynamics;
mod error;
mod native;
mod observables;
mod openmm;
mod structure;
mod temperatures;
mod unit_cell;

pub use dynamics::Dynamics;
pub use error::ReadError;
pub use ladderlift_tempering::BOLTZMANN;
pub use native::{Evaluation, Native, System};
pub use openmm::OpenMm;
pub use structure::Structure;
pub use temperatures::FixedTemperature;
pub use unit_cell::UnitCell;
