//! Input from which nothing can be estimated.

/// The first fault that an estimator met. States, rows and samples count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the ladder needs at least one β, all finite and strictly rising")]
    BadLadder,
    #[error("there are no samples")]
    NoSamples,
    #[error("a sample's energy is {energy}, which is not finite")]
    NonFiniteEnergy { energy: f64 },
    #[error("the energy {energy:e} is too large for this ladder to resolve")]
    EnergyTooLarge { energy: f64 },
    #[error("a count is {count}, but must be finite and not negative")]
    BadCount { count: f64 },
    #[error("a sample is in block {block}, but there are {blocks} blocks, numbered from 0")]
    NoSuchBlock { block: usize, blocks: usize },
    #[error("a sample is on rung {rung}, but there are {rungs} rungs, numbered from 0")]
    NoSuchRung { rung: usize, rungs: usize },
    #[error("block {block} counts {by_rung} samples by rung but {by_energy} by energy")]
    CountsDisagree { block: usize, by_rung: f64, by_energy: f64 },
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
