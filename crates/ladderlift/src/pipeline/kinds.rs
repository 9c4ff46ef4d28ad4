//! The kinds of stage. A new one is one file, and one entry here.

use ladderlift_stages::stage::Kind;

pub(crate) const KINDS: &[Kind] = &[
    ladderlift_stages::simulation::WEIGHTS,
    ladderlift_stages::simulation::SAMPLE,
    ladderlift_stages::import::KIND,
    ladderlift_stages::analyses::AUTOCORRELATION,
    ladderlift_stages::analyses::SCALING,
    ladderlift_stages::analyses::AVERAGES,
    ladderlift_stages::analyses::PROFILE,
    ladderlift_stages::analyses::OCCUPANCY,
    ladderlift_stages::analyses::HISTORY,
    ladderlift_stages::analyses::RELAXATION,
    ladderlift_stages::analyses::PREDICT,
    ladderlift_stages::analyses::COMPARISON,
    ladderlift_report::RANKING,
    ladderlift_report::FIGURE,
    ladderlift_report::TABLE,
    ladderlift_report::CLAIMS,
];
