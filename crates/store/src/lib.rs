//! Tables, manifests and checkpoints on disk. Polars stays inside this crate.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

pub mod checkpoint;
mod columns;
mod draft;
mod failure;
pub mod files;
mod lock;
mod manifest;
mod parquet;
mod publish;
mod query;
mod record;
mod stamps;
mod store;
mod stored;
mod table;
mod value;

pub use columns::Cell;
pub use draft::Draft;
pub use failure::{At, Failure};
pub use lock::Lock;
pub use manifest::{CaseRecord, MANIFEST, Manifest, Recipe, Witness};
pub use record::Record;
pub use store::{SUMMARIES_ONLY, Store};
pub use stored::Stored;
pub use table::{Row, Table};
pub use value::Value;
