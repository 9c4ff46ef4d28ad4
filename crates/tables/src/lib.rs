//! The tables that stages hand to each other: their rows in memory, and their files on disk.
//!
//! Each table's columns are declared once, as one of the [`records`]. With the feature `polars`,
//! `store` keeps them as Parquet files, beside manifests and checkpoints.
//!
//! ```
//! use ladderlift_tables::records::Record;
//!
//! ladderlift_tables::record! {
//!     struct Visits in "visits" {
//!         rung: usize,
//!         share: f64,
//!     }
//! }
//!
//! let sheet = Visits::sheet(&[Visits { rung: 0, share: 0.5 }]);
//! let (names, columns): (Vec<_>, Vec<_>) = sheet.into_iter().unzip();
//! assert_eq!(names, ["rung", "share"]);
//! assert_eq!(Visits::of_columns(columns)[0].share, 0.5);
//! ```

pub mod records;
#[cfg(feature = "polars")]
pub mod store;
