//! Molecules for simulated tempering: a native vector engine, and a bridge to OpenMM.
//!
//! An engine takes a [`Structure`] and the XML of an OpenMM System. [`Native`] runs small molecules
//! in implicit water, and [`OpenMm`] runs any System. Lengths are in nm, times in ps, masses in u
//! and energies in kJ/mol.
//!
//! ```
//! let line = "ATOM      1  CA  ALA A   1      10.000   0.000  -5.000";
//! let structure = ladderlift_molecules::Structure::read(line)?;
//! assert_eq!(structure.positions(), [[1.0, 0.0, -0.5]]);
//! assert_eq!(structure.elements(), ["C"]);
//! # Ok::<(), ladderlift_molecules::ReadError>(())
//! ```

mod backbone;
pub mod dcd;
mod dynamics;
mod error;
mod geometry;
mod heating;
mod native;
mod observables;
mod openmm;
mod structure;
mod temperatures;
mod unit_cell;

pub use dynamics::Dynamics;
pub use error::ReadError;
pub use heating::{FlattenedAngle, Heated, Heating, Solute, columns};
pub use ladderlift_tempering::BOLTZMANN;
pub use native::{Evaluation, Native, System};
pub use observables::{Observables, Variable};
pub use openmm::{Built, OpenMm, Platform, Precision, Recipe, SystemSurvey};
pub use structure::{NamedAngle, Structure};
pub use temperatures::FixedTemperature;
pub use unit_cell::UnitCell;
