//! Autocorrelation times of simulated tempering, without sampling.
//!
//! A [`Dynamics`] says what happens to a configuration between two rung moves. With a kernel it
//! makes a Markov chain, and τ follows from that chain's Poisson equation.
//!
//! ```
//! use ladderlift_prediction::Dynamics;
//! use ladderlift_tempering::kernels::{Delta, Family};
//!
//! // With a single energy, Gibbs moves draw each rung afresh, so τ = 1.
//! let dynamics = Dynamics::ideal(&[(0.0, 0.0)], &[0.5, 1.0, 2.0])?;
//! let gibbs = Family::named("gs").unwrap().kernel(Delta::ZERO);
//! assert!((dynamics.times(&*gibbs)?.beta - 1.0).abs() < 1e-12);
//! # Ok::<(), ladderlift_prediction::Error>(())
//! ```

mod error;
mod even_rejection;
mod forecast;
mod gains;
mod ideal;
pub mod memory;
mod pilot;
mod predictor;

pub use error::Error;
pub use even_rejection::EvenLadder;
pub use forecast::{Expectations, Expected, Forecast, OnLadder};
pub use ideal::{Dynamics, Times, Walk};
pub use pilot::density::Density;
pub use pilot::energy_memory::{EnergyMemory, ROWS_FOR_MEMORY};
pub use pilot::{Pilot, PilotFacts};
pub use predictor::{Ladders, Prediction, Predictions, Predictor};
