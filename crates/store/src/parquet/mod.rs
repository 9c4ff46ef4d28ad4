//! Frames to and from Parquet.

mod encoding;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
