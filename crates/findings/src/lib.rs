//! The stages that conclude: claims, rankings and tables of speed-ups.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod claims;
mod markup;
mod ranking;
mod speedups;

pub use claims::KIND as CLAIMS;
pub use claims::evidence::Evidence;
pub use claims::merge::merged_claims;
pub use claims::row::{ClaimRow, Explanation, Modelled};
pub use claims::verdict::{RELATIVE_TOLERANCE, stated};
pub use ranking::KIND as RANKING;
pub use ranking::row::Ranked;
pub use speedups::{KIND as TABLE, Speedup};
