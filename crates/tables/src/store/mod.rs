//! Tables, manifests and checkpoints on disk. Polars stays inside this crate.

mod aside;
mod cases;
pub mod checkpoint;
mod columns;
mod differences;
mod draft;
mod failure;
pub mod files;
mod folder;
mod lock;
mod manifest;
mod parquet;
mod publish;
mod query;
mod spare;
mod stamps;
mod stored;
mod strangers;
mod table;

pub use cases::{Naming, case_columns, joined};
pub use draft::Draft;
pub use failure::{At, Failure};
pub use folder::{SUMMARIES_ONLY, Store};
pub use lock::Lock;
pub use manifest::{CaseRecord, MANIFEST, Manifest, Recipe, Witness};
pub use spare::{Spare, bytes_below};
pub use stored::Stored;
pub use table::{Row, Table};
