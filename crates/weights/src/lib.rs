//! Weights for simulated tempering: w_k = −ln Z(β_k), up to a constant.

mod park_pande;
mod pilot;
mod round;
mod sums;

pub use park_pande::{ParkPande, Settings};
pub use round::Round;
