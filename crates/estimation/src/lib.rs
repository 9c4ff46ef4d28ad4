//! Blocks, doubts, bins and predictions: the analyses that stages, commands and `Experiment` share.
//!
//! This crate is a part of `ladderlift-pipeline`. Only what that crate exports is a stable interface.

#![allow(missing_docs, reason = "the names of an inner crate explain themselves")]

mod bins;
mod blocking;
mod checks;
mod density;
mod energy_memory;
mod ensembles;
mod even_rejection;
mod forecast;
mod gains;
mod period;
mod pilot;
mod predictor;
mod smooth;
mod spacing;
mod tempered;

pub use bins::{Bins, LARGEST_BIN_ERROR};
pub use blocking::{Blocking, ENOUGH_CHAINS};
pub use checks::{
    Blocks, Checked, Judged, OFF_EXACT, Observable, Others, Pace, Quantity, Target, Witness,
    Wording, contradictions, end_to_end, settling_rows,
};
pub use density::Density;
pub use energy_memory::{EnergyMemory, ROWS_FOR_MEMORY};
pub use even_rejection::EvenLadder;
pub use forecast::{Expectations, Expected, Forecast, OnLadder};
pub use period::{Circular, Period, slices, without_direction};
pub use pilot::{Pilot, PilotFacts};
pub use predictor::{Ladders, Prediction, Predictions, Predictor};
pub use spacing::EvenIn;
pub use tempered::{Tempered, kelvin};
