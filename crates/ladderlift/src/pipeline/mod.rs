//! Running pipeline files.
//!
//! [`register_model`] lets them name a model of your own. The rest serves the program, and may
//! change: [`Pipeline::load`] checks a whole file before any work starts, and a [`Runner`] brings its
//! results up to date. It runs what is stale, goes on from checkpoints, and leaves the rest alone.

mod cleaning;
mod earlier_defaults;
mod kinds;
mod load;
mod memory;
mod origin;
mod pages;
mod run;
mod run_error;
mod runner;
mod sbatch_option;
mod schema;
mod session;
mod settled;
mod slurm;
mod slurm_settings;
mod states;
mod survey;
mod tuned;
mod verify;

pub(crate) use cleaning::Cleaning;
pub use ladderlift_stages::simulation::{read_molecule, read_structure, read_text, register_model};
pub use ladderlift_stages::yaml::Scale;
pub use ladderlift_tables::records::Value;
pub use ladderlift_tables::store::{Row, Table};
pub use load::Pipeline;
pub(crate) use pages::gather;
pub use run_error::RunError;
pub use runner::{Event, Runner};
pub use states::{Report, StageReport, State};
pub(crate) use verify::check::{Check, CheckOutcome};
