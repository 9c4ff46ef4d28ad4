//! The report: one page that needs no other file to be read.

mod comparisons;
mod conclusion;
mod contents;
mod differences;
mod figures;
mod finished;
mod gains;
mod health;
mod layout;
mod models;
mod numbers;
mod parity;
mod publish;
mod shelf;
mod systems;
mod tuning;
mod verdicts;
mod wording;

pub use contents::Contents;
pub use finished::{Finished, shell_word};
pub use numbers::claim_in_brief;
pub use publish::{CLAIMS, Gathered, PAGE, gather, write_page};
