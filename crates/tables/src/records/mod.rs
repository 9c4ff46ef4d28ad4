//! The rows of the tables that stages hand to each other, and the cases that they belong to.

mod by_case;
mod case;
mod grouping;
mod names;
mod parameter;
mod predictions;
mod reweighted;
mod runs;
mod samples;
mod sheet;
mod swept;
mod times;
mod value;

pub use by_case::{ByCase, OfObservable};
pub use case::{CaseId, RUNGS, sets_across};
pub use grouping::{distinct, grouped};
pub use names::{BIAS, CROSS, WORK, is_a_stage_column};
pub use parameter::Parameter;
pub use predictions::{
    ComparedGain, Draw, FittedCrossings, FixedTau, HotEnd, Predicted, PredictedGain, SlowState,
    StartingWeight,
};
pub use reweighted::{Average, FreeEnergy, ProfileBin, SampleCost, Share};
pub use runs::{
    Adapting, BlockVisits, Harmonic, HistoryPoint, LadderTraffic, Learned, Level, LocalBarrier,
    RoundWeight, RungVisits, Tuned, Weight,
};
pub use samples::{
    CHAIN, ITERATION, RESERVED_COLUMNS, ROWS_IN_PART, RUNG, Sample, mean_column, sum_column,
};
pub use sheet::{Field, Record, Sheet, Values};
pub use swept::{HOTTEST, STEPS, Setting, Swept};
pub use times::{
    Compared, Correlation, ExpectedTau, Exponent, Optimum, PredictedTau, Rate, RereadTau,
    StateCrossings, Tau, WindowedTau,
};
pub use value::Value;
