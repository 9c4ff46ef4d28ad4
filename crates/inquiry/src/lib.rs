//! τ, reweighting and predictions from a user's columns in memory, for the commands and for Python.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod columns;
mod energy;
mod found;
mod gromacs;
mod kinetic;
mod layout;
pub mod names;
mod openmm;
mod periods;
mod predict;
mod reweight;
mod rows;
mod run;
mod rungs;
mod tau;

pub use columns::cells::{
    Cells, Mark, is_missing, is_spreadsheet_error, number, number_with_pi, ungrouped,
};
pub use columns::column::Column;
pub use columns::heading::{Heading, PER_ATOM, REDUCED, STEP};
pub use columns::order::by_numbers;
pub use columns::places::{Origin, Places, Row};
pub use columns::source::SourceFile;
pub use columns::stated::{Barostat, Stated};
pub use energy::units::{ATMOSPHERE, BAR};
pub use found::Found;
pub use kinetic::is_kinetic_energy;
pub use layout::Layout;
pub use openmm::is_exchange_log;
pub use periods::Periodicity;
pub use predict::predict;
pub use reweight::{Reweighting, reweight};
pub use rows::{Files, Rows};
pub use run::Run;
pub use tau::tau;
