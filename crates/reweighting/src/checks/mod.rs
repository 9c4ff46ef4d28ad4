//! What "reliable" rests on, for the commands, the stages, `Experiment` and Python alike.
//!
//! No check knows a column by its name. Each asks the data:
//!
//! 1. Does reweighting give back what was sampled? See `laws` for a column, `checked` for the energy.
//! 2. Did the run forget its start? See `checks` in the crate `autocorrelation`.
//! 3. Did its slowest variable mix? See the same, and for reweighting `residuals` and `blocks`.
//! 4. Do cases that must agree, agree? See `cases`.

mod blocks;
mod cases;
mod checked;
mod efficiency;
mod laws;
mod observable;
mod replicas;
mod residuals;
mod rung_test;
mod target;

pub use blocks::{Blocks, Quantity};
pub use cases::{CaseSummary, contradictions};
pub use checked::Checked;
pub use efficiency::Efficiency;
pub use observable::Observable;
pub use target::{Judged, Target};
