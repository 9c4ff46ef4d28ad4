//! What "reliable" rests on, for the commands, the stages, `Experiment` and Python alike.
//!
//! No check knows a column by its name. Each asks the data:
//!
//! 1. Does reweighting give back what was sampled? See `laws` for a column, `checked` for the energy.
//! 2. Did the run forget its start? See `checks` in the crate `autocorrelation`.
//! 3. Did its slowest variable mix? See the same, and for reweighting `residuals` and `blocks`.
//! 4. Do cases that must agree, agree? See `witness`.

mod blocks;
mod checked;
mod efficiency;
mod ensembles;
mod laws;
mod observable;
mod residuals;
mod rung_test;
mod target;
mod witness;

pub use blocks::{Blocks, Quantity};
pub use checked::Checked;
pub use efficiency::Efficiency;
pub use observable::Observable;
pub use residuals::end_to_end;
pub(crate) use residuals::{all_stay, residuals};
pub use target::{Judged, Target};
pub use witness::{Witness, contradictions};
