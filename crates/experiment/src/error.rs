//! What can keep a run from its answer.

use ladderlift_tempering::{Fault, LadderError};

/// Why an [`Experiment`](crate::Experiment) has no answer.
#[derive(Debug, thiserror::Error)]
pub enum ExperimentError {
    #[error(transparent)]
    Ladder(#[from] LadderError),
    #[error(transparent)]
    Model(#[from] Fault),
    #[error(transparent)]
    Sampling(#[from] ladderlift_sampling::Error),
    #[error(transparent)]
    Autocorrelation(#[from] ladderlift_autocorrelation::Error),
    #[error(transparent)]
    Reweighting(#[from] ladderlift_reweighting::Error),
    /// The samples do not support the β asked for.
    #[error("{0}")]
    Unsupported(ladderlift_reweighting::Doubt),
    #[error("unknown observable `{0}`")]
    UnknownObservable(String),
}
