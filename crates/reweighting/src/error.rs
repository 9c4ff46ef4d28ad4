//! Input from which nothing can be estimated.

/// Why a [`Histogram`](crate::Histogram) or an [`Mbar`](crate::Mbar) cannot be solved: the first fault that it met.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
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
    #[error("a sample has {found} observables instead of {expected}")]
    WrongObservableCount { found: usize, expected: usize },
    #[error("block {block} counts {by_rung} samples by rung but {by_energy} by energy")]
    CountsDisagree { block: usize, by_rung: f64, by_energy: f64 },
    #[error("each sample needs one rung, one energy and one block")]
    UnequalLengths,
}
