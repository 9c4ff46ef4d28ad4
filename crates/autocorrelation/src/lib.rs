//! Autocorrelation functions and times that are right for irreversible chains.
//!
//! [`integrated_time`] gives τ = 1 + 2ΣC(t) with its error, [`correlation`] gives C(t), and
//! [`fit_power_law`] fits τ ~ K^z. All run on one thread and give the same bits on any processor.
//! The other crates take their errors from the [`jackknife`], over [`blocks`] that are long against τ.
//!
//! ```
//! use rand::{RngExt, SeedableRng};
//!
//! // Each random number is held for four steps, so τ = 4.
//! let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
//! let chain: Vec<f64> = (0..20_000).flat_map(|_| [rng.random(); 4]).collect();
//!
//! let time = ladderlift_autocorrelation::integrated_time(&[&chain])?;
//! assert!(time.reliable());
//! assert!((time.tau - 4.0).abs() < 4.0 * time.error);
//! # Ok::<(), ladderlift_autocorrelation::Error>(())
//! ```

mod autoregression;
pub mod blocks;
mod checks;
mod correlation;
mod doubt;
mod error;
mod groups;
pub mod jackknife;
mod lag_products;
mod period;
mod power_law;
mod resolution;
mod series;
mod slow_states;
mod start;
mod tail;
mod time;
mod windows;

pub use checks::{
    OFF_EXACT, OtherVariables, TimedVariable, Wording, disagreement, settling_rows, swells_variance,
};
pub use correlation::{Correlation, correlation};
pub use doubt::Doubt;
pub use error::Error;
pub use period::{Circular, Period, without_direction};
pub use power_law::{PowerLaw, fit_power_law};
pub use series::slices;
pub use slow_states::SlowStates;
pub use start::{equilibration, outlier};
pub use time::{Time, integrated_time};
pub use windows::{Window, windowed_times};
