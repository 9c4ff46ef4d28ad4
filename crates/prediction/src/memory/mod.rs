//! A reduced model of the energy's memory, and the tempering chain that it makes.
//!
//! On each rung the energy U is a rising function of a standard normal number z. Between two rung
//! moves, z and two hidden numbers relax linearly, and keep their normal law. A rung move keeps U
//! and the hidden numbers, so it changes only z. The chain therefore has the exact joint law of rung
//! and energy, whatever the relaxation is. `docs/predictions.md` has the reasons for this form.

mod autoregression;
mod caloric;
mod chain;
mod components;
mod filter;
mod fit;
mod misfit;
mod model;
mod normal;
mod posterior;
mod quantiles;
mod relaxation;
mod series;
mod steepness;
mod sums;
mod thinning;
mod times;

pub use caloric::{CaloricCurve, Moments};
pub use fit::Fit;
pub use model::Memory;
pub use quantiles::Quantiles;
pub use series::{Pilot, Stretch};
pub use times::{Estimate, Reduced, Times};
