//! What "reliable" rests on, for the commands, the stages, `Experiment` and Python alike.
//!
//! No check knows a column by its name. Each asks the data:
//!
//! 1. Does reweighting give back what was sampled? See `laws` for a column, `checked` for the energy.
//! 2. Did the run forget its start? See `bad_start`, `odd_chains`, and the estimator of τ.
//! 3. Did its slowest variable mix? See `pace`, and for reweighting `residuals` and `blocks`.
//! 4. Do cases that must agree, agree? See `witness`.

mod bad_start;
mod blocks;
mod checked;
mod laws;
mod observable;
mod odd_chains;
mod pace;
mod residuals;
mod rung_test;
mod target;
mod witness;

pub use bad_start::settling_rows;
pub use blocks::{Blocks, Quantity};
pub use checked::Checked;
pub use observable::Observable;
pub use pace::{OFF_EXACT, Others, Pace, Wording};
pub use residuals::end_to_end;
pub(crate) use residuals::{all_stay, residuals};
pub use target::{Judged, Target};
pub use witness::{Witness, contradictions};
