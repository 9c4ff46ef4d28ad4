//! Whether a time can be trusted: did the run forget its start, and did its slowest variable mix?

mod bad_start;
mod odd_chains;
mod variable;

pub use bad_start::{settling_rows, swells_variance};
pub use odd_chains::disagreement;
pub use variable::{OFF_EXACT, OtherVariables, TimedVariable, Wording};
