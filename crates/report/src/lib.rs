//! The report: one page that needs no other file to be read.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod comparisons;
mod conclusion;
mod contents;
mod differences;
mod figures;
mod finished;
mod health;
mod models;
mod numbers;
mod page;
mod parity;
mod publish;
mod shelf;
mod systems;
mod tuning;
mod verdicts;

pub use contents::Contents;
pub use finished::{Finished, shell_word};
pub use numbers::claim_in_brief;
pub use publish::{CLAIMS, PAGE, gather, write_page};
