//! Inputs from which nothing can be estimated.

/// Why there is no estimate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Most values lie in chains that are too short to analyse.
    #[error("too few values: a chain needs at least {needed}, and these have {found}")]
    TooFewValues {
        /// The length of the typical chain.
        found: usize,
        /// The least length that can be analysed.
        needed: usize,
    },
    /// All values are equal, so C(t) is 0/0.
    #[error("the series is constant, so it has no autocorrelation")]
    Constant,
    /// A value is infinite or not a number.
    #[error("value {index} of chain {chain} is not a finite number")]
    NonFinite {
        /// The chain, counted from 0.
        chain: usize,
        /// The place in that chain, counted from 0.
        index: usize,
    },
    /// The points of a fit do not determine a slope.
    #[error("a power law needs points at two or more different sizes")]
    TooFewSizes,
    /// A point of a fit has no logarithm or no weight.
    #[error("point {index} of the fit needs a positive, finite size, τ and error")]
    BadPoint {
        /// The point, counted from 0.
        index: usize,
    },
}
