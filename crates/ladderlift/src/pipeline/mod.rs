//! YAML pipelines of simulated-tempering stages over Parquet tables.
//!
//! [`Pipeline::load`] checks a whole file before any work starts. A [`Runner`] then brings its
//! results up to date: it runs what is stale, goes on from checkpoints, and leaves the rest alone.

mod collection;
mod earlier_defaults;
mod kinds;
mod listener;
mod load;
mod memory;
mod origin;
mod reasons;
mod run_error;
mod runner;
mod sbatch_option;
mod schema;
mod session;
mod slurm;
mod slurm_settings;
mod spares;
mod states;
mod survey;
mod tuned;
mod verify;

pub(crate) use collection::gather;
pub use ladderlift_report::page::{claim_in_brief, shell_word};
pub use ladderlift_stages::simulation::{read_molecule, register_model};
pub use ladderlift_stages::yaml::Scale;
pub use ladderlift_tables::records::Value;
pub use ladderlift_tables::store::{Failure, Row, Table};
pub use ladderlift_userdata::InputError;
pub use listener::Event;
pub use load::Pipeline;
pub use run_error::RunError;
pub use runner::Runner;
pub use spares::{Cleaning, Spare};
pub use states::{Report, StageReport, State};
pub use verify::check::{Check, Outcome};
