//! The formats in which a user's columns lie on disk.

mod content;
mod foreign;
mod logs;
mod npy;
pub(crate) mod parquet;
pub(crate) mod read;
pub(crate) mod request;
pub(crate) mod room;
pub(crate) mod text;
