//! Why there is no prediction.

use ladderlift_tempering::LadderError;

/// Why there is no prediction.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// The β do not make a ladder.
    #[error(transparent)]
    Ladder(#[from] LadderError),
    /// There is no energy level, or one is not a finite number.
    #[error("the density of states is empty or not finite")]
    BadDensity,
    /// The solve would take too much memory or time.
    #[error("the chain is too large to solve: {0}")]
    TooLarge(&'static str),
    /// τ is infinite, or so long that rounding hides it.
    #[error("the chain hardly ever crosses the ladder; add rungs")]
    Stuck,
}
