//! Autocorrelation functions and times that are right for irreversible chains.
//!
//! [`integrated_time`] gives τ = 1 + 2ΣC(t) with its error, [`correlation`] gives C(t), and
//! [`fit_power_law`] fits τ ~ K^z. All run on one thread and give the same bits on any processor.

mod autoregression;
mod blocks;
mod checks;
mod correlation;
mod doubt;
mod error;
mod groups;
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

pub use checks::{OFF_EXACT, Others, Pace, Wording, disagreement, settling_rows, swells_variance};
pub use correlation::{Point, correlation};
pub use doubt::Doubt;
pub use error::Error;
pub use period::{Circular, Period, slices, without_direction};
pub use power_law::{PowerLaw, fit_power_law};
pub use slow_states::SlowStates;
pub use start::{equilibration, outlier};
pub use time::{Time, integrated_time, integrated_time_remembering};
pub use windows::{Window, windowed_times};
