//! Users' own simulations: their files, and the answers of `tau`, `reweight` and `predict` on them.
//!
//! Columns in memory become [`Rows`], of which [`tau`], [`reweight`] and [`predict`] ask their
//! questions. Python stops there. With the feature `polars`, a `DataFile` reads the columns from
//! text, logs, `.npy` or Parquet.

mod columns;
mod energy;
#[cfg(feature = "polars")]
mod file;
#[cfg(feature = "polars")]
mod formats;
mod gromacs;
mod input;
mod kinetic;
mod layout;
pub mod limits;
pub mod names;
mod openmm;
mod periods;
mod questions;
mod rows;
mod run;
mod rungs;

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
#[cfg(feature = "polars")]
pub use file::{answer::Answer, data_file::DataFile, needs::Needs};
#[cfg(feature = "polars")]
pub use formats::parquet::parts as parquet_parts;
pub use input::error::{InputError, Place, Problem, unknown};
#[cfg(feature = "polars")]
pub use input::packing::{Unpacking, unpacked};
#[cfg(feature = "polars")]
pub use input::text::{decode, open_file, read_file};
pub use kinetic::is_kinetic_energy;
pub use layout::Layout;
pub use openmm::is_exchange_log;
pub use periods::Periodicity;
pub use questions::found::Found;
pub use questions::predict::predict;
pub use questions::reweight::{Reweighting, reweight};
pub use questions::tau::tau;
pub use rows::{Files, Rows};
pub use run::Run;
