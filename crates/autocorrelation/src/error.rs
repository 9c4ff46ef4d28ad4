//! Inputs from which nothing can be estimated.

/// Why there is no estimate. Chains, values and points count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("too few values: a chain needs at least {needed}, and these have {found}")]
    TooFewValues { found: usize, needed: usize },
    #[error("the series is constant, so it has no autocorrelation")]
    Constant,
    #[error("value {index} of chain {chain} is not a finite number")]
    NonFinite { chain: usize, index: usize },
    #[error("a power law needs points at two or more different sizes")]
    TooFewSizes,
    #[error("point {index} of the fit needs a positive, finite size, τ and error")]
    BadPoint { index: usize },
}
