//! Autocorrelation times and gains of simulated tempering, without sampling.
//!
//! A [`Pilot`] holds what a short run shows: a [`Density`] of states, the [`EnergyMemory`], and each
//! slow [`Observable`]. A [`Predictor`] turns it into a [`Prediction`] for any kernel and ladder.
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

mod bottleneck;
mod density;
mod error;
mod ideal;
mod linear;
mod memory;
mod observable;
mod pilot;
mod predictor;
mod reduced;
mod time;

pub use bottleneck::Bottleneck;
pub use density::{CaloricCurve, Density, EvenLadder, Moments, Quantiles};
pub use error::Error;
pub use ideal::{Dynamics, Solver, Times, Walk};
pub use memory::{EnergyMemory, Fit, Memory, ROWS_FOR_MEMORY, rows_per_move};
pub use observable::{
    Column, Crossed, ENOUGH_CROSSINGS, Gain, Observable, Series, State, Uncertain,
};
pub use pilot::{Pilot, PilotFacts};
pub use predictor::{Expected, Ladders, OnLadder, Prediction, Predictor};
pub use reduced::Reduced;
pub use time::Time;
