//! YAML pipelines of simulated-tempering stages over Parquet tables.
//!
//! [`Pipeline::load`] checks a whole file before any work starts. A [`Runner`] then brings its
//! results up to date: it runs what is stale, goes on from checkpoints, and leaves the rest alone.
//! A [`DataFile`] answers single questions about a user's own samples.

mod case;
mod data;
mod failure;
mod input;
mod plan;
mod report;
mod runner;
mod sheet;
mod stage;
mod stages;
mod store;
mod systems;
mod table;

pub use data::{Answer, DataFile, Reweighting};
pub use failure::Failure;
pub use input::{InputError, Scale, molecule::read_molecule};
pub use plan::Pipeline;
pub use report::{Collection, claim_in_brief};
pub use runner::{Check, Event, Outcome, Report, RunError, Runner, StageReport, State};
pub use systems::register_model;
pub use table::{Row, Table, Value};
