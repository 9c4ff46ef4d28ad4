//! What follows from the name of a column.

use crate::records::predictions::{Predicted, PredictedGain};
use crate::records::reweighted::{Average, ProfileBin, SampleCost};
use crate::records::runs::{Adapting, LadderTraffic, Level, RoundWeight, Weight};
use crate::records::samples::RESERVED_COLUMNS;
use crate::records::sheet::Record;
use crate::records::times::{Compared, Correlation, Exponent, Optimum, WindowedTau};

/// The column of imported samples that holds each row's bias, in the unit of `energy`.
pub const BIAS: &str = "sampled_bias";
/// The column of imported samples that holds each row's pV, in the unit of `energy`.
pub const WORK: &str = "sampled_pv";

/// The column of U_cross, which solute tempering scales by √λ.
pub const CROSS: &str = "cross_energy";

/// Whether some table has a column of this `name` beside a case's. The ladder's parameter and its
/// conjugate depend on the model, and do not count here.
pub fn is_a_stage_column(name: &str) -> bool {
    let records = [
        Adapting::COLUMNS,
        Average::COLUMNS,
        Compared::COLUMNS,
        Correlation::COLUMNS,
        LadderTraffic::COLUMNS,
        Exponent::COLUMNS,
        Predicted::COLUMNS,
        PredictedGain::COLUMNS,
        Level::COLUMNS,
        Optimum::COLUMNS,
        ProfileBin::COLUMNS,
        RoundWeight::COLUMNS,
        SampleCost::COLUMNS,
        Weight::COLUMNS,
        WindowedTau::COLUMNS,
        &RESERVED_COLUMNS,
    ];
    !["beta", "energy"].contains(&name) && records.iter().any(|columns| columns.contains(&name))
}
