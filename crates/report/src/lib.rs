//! The stages that draw and judge, and the page that shows what they found.
//!
//! The kinds [`FIGURE`], [`CLAIMS`], [`RANKING`] and [`TABLE`] read the tables of other stages, and
//! never their samples. [`page`] gathers all their results into one HTML file, which opens with
//! what follows from the verdicts. Only the program uses this crate.

mod claims;
mod markup;
mod measured;
pub mod page;
mod plots;
mod ranking;
mod speedups;

pub use claims::KIND as CLAIMS;
use claims::evidence::Evidence;
use claims::merge::merged_claims;
use claims::row::{ClaimRow, Explanation, Modelled};
use claims::verdict::{RELATIVE_TOLERANCE, stated};
pub use plots::{FIGURE, figure_of_gains};
pub use ranking::KIND as RANKING;
use ranking::row::Ranked;
pub use speedups::KIND as TABLE;
use speedups::Speedup;
