//! The report: one page that needs no other file to be read.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod comparisons;
mod contents;
mod figures;
mod finished;
mod health;
mod numbers;
mod page;
mod publish;
mod shelf;
mod verdicts;

pub use contents::Contents;
pub use finished::Finished;
pub use numbers::claim_in_brief;
pub use publish::{CLAIMS, PAGE, gather, write_page};
