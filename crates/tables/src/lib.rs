//! The tables that stages hand to each other: their rows in memory, and their files on disk.
//!
//! Each table's columns are declared once, as one of the [`records`]. With the feature `polars`,
//! `store` keeps them as Parquet files, beside manifests and checkpoints.

pub mod records;
#[cfg(feature = "polars")]
pub mod store;
