//! The names of columns that a swept key cannot have.

use ladderlift_store::Record;

use crate::reweighted::{Average, ProfileBin};
use crate::runs::{Adapting, Crossings, Level, RoundWeight, Weight};
use crate::samples::RESERVED_COLUMNS;
use crate::times::{Compared, Correlation, Exponent, IdealTimes, Optimum, WindowedTau};

/// Whether some table has a column of this `name` beside a case's. The ladder's parameter and its
/// conjugate depend on the model, and do not count here.
pub fn is_a_stage_column(name: &str) -> bool {
    let records = [
        Adapting::COLUMNS,
        Average::COLUMNS,
        Compared::COLUMNS,
        Correlation::COLUMNS,
        Crossings::COLUMNS,
        Exponent::COLUMNS,
        IdealTimes::COLUMNS,
        Level::COLUMNS,
        Optimum::COLUMNS,
        ProfileBin::COLUMNS,
        RoundWeight::COLUMNS,
        Weight::COLUMNS,
        WindowedTau::COLUMNS,
        &RESERVED_COLUMNS,
    ];
    !["beta", "energy"].contains(&name) && records.iter().any(|columns| columns.contains(&name))
}
