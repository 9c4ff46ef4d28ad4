//! Free energies, averages and profiles from simulated-tempering samples.
//!
//! Samples stream into a [`Histogram`], in nearly independent blocks. Solving it gives a
//! [`Wham`], which holds the [`Ensemble`] at any β inside the ladder. Errors come from a
//! jackknife over the blocks and include the uncertainty of the free energies.
//! [`Mbar`] does the same without energy levels, and gives profiles, for samples in memory.
//!
//! ```
//! use ladderlift_reweighting::Histogram;
//!
//! // Two states, at energies 0 and 1: Z = 1 + exp(−β). Their odds are 1:1, then 3:1.
//! let mut histogram = Histogram::new(&[0.0, 3f64.ln()], 2, 0);
//! for block in 0..2 {
//!     for step in 0..400 {
//!         histogram.add(block, 0, f64::from(step % 2 == 0), &[]);
//!         histogram.add(block, 1, f64::from(step % 4 == 0), &[]);
//!     }
//! }
//! let wham = histogram.solve()?;
//! assert!(wham.doubts().is_empty());
//! assert!((wham.free_energies()[1].value - 1.5f64.ln()).abs() < 1e-8);
//! assert!((wham.at(2f64.ln()).energy().value - 1.0 / 3.0).abs() < 1e-8);
//! # Ok::<(), ladderlift_reweighting::Error>(())
//! ```

mod bins;
mod blocking;
mod checks;
mod cholesky;
mod density;
mod doubt;
mod ensemble;
mod error;
mod hessian;
mod histogram;
mod jackknife;
mod levels;
mod mbar;
mod mixture;
pub mod multistate;
mod newton;
mod points;
mod quadrature;
mod spread;
mod tally;
mod target;
mod tempered;
mod vector;
mod wham;

pub use bins::{Bins, LARGEST_BIN_ERROR};
pub use blocking::{Blocking, ENOUGH_CHAINS};
pub use checks::{
    Blocks, Checked, Efficiency, Judged, Observable, Quantity, Target, Witness, contradictions,
    end_to_end,
};
pub use doubt::Doubt;
pub use ensemble::Ensemble;
pub use error::Error;
pub use histogram::Histogram;
pub use jackknife::Estimate;
pub use mbar::{Mbar, Overlap, Reweighted, Sums};
pub use spread::spread_rows;
pub use tempered::{Tempered, kelvin};
pub use wham::Wham;
