//! The kinds of stage. A new one is one file, and one entry here.

use ladderlift_stage::Kind;

pub(crate) const KINDS: &[Kind] = &[
    ladderlift_simulation::WEIGHTS,
    ladderlift_simulation::SAMPLE,
    ladderlift_datafile::IMPORT,
    ladderlift_analyses::AUTOCORRELATION,
    ladderlift_analyses::SCALING,
    ladderlift_analyses::AVERAGES,
    ladderlift_analyses::PROFILE,
    ladderlift_analyses::OCCUPANCY,
    ladderlift_analyses::HISTORY,
    ladderlift_analyses::RELAXATION,
    ladderlift_analyses::PREDICT,
    ladderlift_analyses::COMPARISON,
    ladderlift_findings::RANKING,
    ladderlift_plots::FIGURE,
    ladderlift_findings::TABLE,
    ladderlift_findings::CLAIMS,
];
