//! A file's bytes and text, and what can be wrong with them.

pub(crate) mod error;
#[cfg(feature = "polars")]
pub(crate) mod packing;
#[cfg(feature = "polars")]
pub(crate) mod text;
