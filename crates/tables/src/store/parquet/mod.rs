//! Frames to and from Parquet.

mod encoding;
mod read;
mod write;

pub(crate) use read::{cells, read};
pub(crate) use write::write;
