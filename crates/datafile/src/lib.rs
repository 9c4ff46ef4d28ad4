//! Users' own files of columns: τ, reweighting and predictions from them, and the stage `import`.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod answer;
mod columns;
mod data_file;
mod gather;
mod import;
mod needs;
mod picture;
mod questions;

pub use answer::Answer;
pub use data_file::DataFile;
pub use import::KIND as IMPORT;
pub use ladderlift_inquiry::Reweighting;
