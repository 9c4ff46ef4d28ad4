//! Free energies, averages and profiles from tempering samples, and whether to trust them.
//!
//! | the samples | the estimator |
//! |---|---|
//! | are in memory, on a ladder in β | [`Mbar`] |
//! | are a run in memory, on any ladder, whose results are to be judged | [`Checked`] |
//! | are too many to keep | a [`Histogram`], which gives a [`Wham`] |
//! | come from any states, with a matrix of reduced potentials | [`multistate`] |
//!
//! On a ladder, errors come from a jackknife over nearly independent blocks of samples, and include
//! the uncertainty of the free energies.
//!
//! ```
//! use ladderlift_reweighting::Mbar;
//!
//! // Two states, at energies 0 and 1: Z = 1 + exp(−β). Their odds are 1:1, then 3:1.
//! let rungs: Vec<u32> = (0..800).map(|n| n / 400).collect();
//! let energies: Vec<f64> = (0..800).map(|n| f64::from(n % (2 + n / 400 * 2) == 0)).collect();
//! let blocks: Vec<u32> = (0..800).map(|n| n % 400 / 100).collect();
//!
//! let mbar = Mbar::solve(&[0.0, 3f64.ln()], &rungs, &energies, &blocks, None)?;
//! assert!(mbar.doubts().is_empty());
//! assert!((mbar.at(3f64.ln()).free_energy().value - 1.5f64.ln()).abs() < 1e-9);
//! assert!((mbar.at(2f64.ln()).energy().value - 1.0 / 3.0).abs() < 1e-9);
//! # Ok::<(), ladderlift_reweighting::Error>(())
//! ```

mod bins;
mod checks;
mod doubt;
mod error;
mod estimator;
mod ladder;
mod mbar;
pub mod multistate;
mod newton;
mod run;
mod spread;
mod vector;
mod wham;

pub use bins::{Bins, LARGEST_BIN_ERROR};
pub use checks::{
    Blocks, CaseSummary, Checked, Efficiency, Judged, Observable, Quantity, Target, contradictions,
};
pub use doubt::Doubt;
pub use error::Error;
pub use ladder::{Estimate, Overlap};
pub use mbar::{Mbar, Reweighted, Sums};
pub use run::{Blocking, ENOUGH_CHAINS, Potentials, Tempered, end_to_end, kelvin};
pub use wham::{Ensemble, Histogram, Wham};
