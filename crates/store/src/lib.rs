//! Tables, manifests and checkpoints on disk. Polars stays inside this crate.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod aside;
mod cases;
pub mod checkpoint;
mod columns;
mod counter;
mod draft;
mod failure;
pub mod files;
mod lock;
mod manifest;
mod parquet;
mod publish;
mod query;
mod record;
mod spare;
mod stamps;
mod store;
mod stored;
mod strangers;
mod table;

pub use cases::{Naming, case_columns, joined};
pub use columns::Cell;
pub use counter::Counter;
pub use draft::Draft;
pub use failure::{At, Failure};
pub use ladderlift_records::Value;
pub use lock::Lock;
pub use manifest::{CaseRecord, MANIFEST, Manifest, Recipe, Witness};
pub use record::{Record, table_of};
pub use spare::{Spare, bytes_below};
pub use store::{SUMMARIES_ONLY, Store};
pub use stored::Stored;
pub use table::{Row, Table};
