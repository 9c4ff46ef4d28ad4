//! Users' own simulations: their files, and the answers of `tau`, `reweight` and `predict` on them.
//!
//! ```
//! use ladderlift_userdata::DataFile;
//!
//! // Each value is held for four rows, so τ is 4.
//! let rows: String = (0..4000u64).map(|n| format!("{n};{},5\n", (n / 4).pow(3) % 1009)).collect();
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("run.csv"), format!("Step;Energy\n{rows}"))?;
//!
//! let answer = DataFile::new(folder.path().join("run.csv")).tau(Some("energy"), false)?;
//! let row = answer.table("tau").unwrap().rows().next().unwrap();
//! assert!((row.number("tau") - 4.0).abs() < 4.0 * row.number("tau_error"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The data pass through these folders in turn. The first two need the feature `polars`, and so does
//! `file`, which joins the steps. Python hands in its columns from memory.
//!
//! 1. `input` unpacks and decodes a file's bytes.
//! 2. `formats` turns them into `columns`. A new format of file goes there.
//! 3. `rows` sorts the rows into chains. `programs`, `rungs` and `energy` find what each row sampled.
//! 4. `questions` gives the answers.

// Only the readers of files use some of its parts.
#[cfg_attr(not(feature = "polars"), allow(dead_code, unused_imports))]
mod columns;
mod energy;
mod error;
#[cfg(feature = "polars")]
mod file;
#[cfg(feature = "polars")]
mod formats;
#[cfg(feature = "polars")]
mod input;
mod layout;
pub mod limits;
mod predictions;
mod programs;
mod questions;
mod rows;
mod rungs;
mod units;

pub use columns::names::is_kinetic_energy;
pub use columns::{Cells, Column, Heading, Places, SourceFile, by_numbers};
pub use error::{InputError, Place, Problem, unknown};
pub use layout::Layout;
pub use predictions::gains::{fitted_crossings, slow_states};
pub use predictions::hottest::{hot_ends, hottest_of, ladder_up_to};
pub use predictions::{PredictedCase, fixed_times, starting_weights};
pub use questions::{Answer, Periodicity, Predicting, Reweighting, Run, predict, reweight, tau};
pub use rows::{Files, Rows};
#[cfg(feature = "polars")]
pub use {
    file::{DataFile, Needs},
    formats::parquet_parts,
    input::{decode, open_file, read_file, unpacked_text},
};
