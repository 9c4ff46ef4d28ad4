//! Input from which nothing can be estimated.

/// Why there is no answer. States, rows and samples count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("there are no samples")]
    NoSamples,
    #[error("{what}: there are {found}, but {expected} are needed")]
    Mismatch { what: &'static str, found: usize, expected: usize },
    #[error(
        "the reduced potential at [{state}, {sample}] is {value}; only +inf may stand for a forbidden sample"
    )]
    BadPotential { state: usize, sample: usize, value: f64 },
    #[error("the observable at [{row}, {sample}] is {value}")]
    BadObservable { row: usize, sample: usize, value: f64 },
    #[error("sample {sample} is forbidden in every sampled state, so none can have given it")]
    Impossible { sample: usize },
    #[error("the initial free energy of state {state} is not a finite number")]
    BadStart { state: usize },
    #[error("an average needs state {state} and observable {row}, which are not both there")]
    NoSuchAverage { state: usize, row: usize },
    #[error("the samples' states do not add up to the states' counts")]
    OriginsDisagree,
    #[error("it was stopped")]
    Stopped,
}

pub(crate) fn agree(what: &'static str, found: usize, expected: usize) -> Result<(), Error> {
    if found == expected { Ok(()) } else { Err(Error::Mismatch { what, found, expected }) }
}
