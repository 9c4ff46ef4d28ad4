//! Warnings about results that were computed but may mislead.

use std::fmt;

const ENOUGH_EFFECTIVE_SAMPLES: f64 = 50.0;
/// A β that was printed or typed with four digits may miss an end rung by this share.
const RANGE_TOLERANCE: f64 = 5e-4;

/// A reason to distrust a result. It displays as a clause that says what to do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The solver stopped before the WHAM equations held.
    NotConverged {
        /// The largest relative gap between a rung's expected and actual count.
        residual: f64,
    },
    /// Too few samples tie the rungs up to `lower` to those from `upper` on.
    NoOverlap {
        /// The sampled rung below the gap.
        lower: usize,
        /// The next sampled rung.
        upper: usize,
    },
    /// Fewer than two blocks hold samples, so every error is NaN.
    TooFewBlocks,
    /// The result is an extrapolation.
    OutsideSampledRange {
        /// The β asked for.
        beta: f64,
        /// The lowest β with samples.
        lowest: f64,
        /// The highest β with samples.
        highest: f64,
    },
    /// A handful of samples carries the weight.
    FewEffectiveSamples {
        /// The β asked for.
        beta: f64,
        /// (Σw)²/Σw² over the samples.
        effective: f64,
    },
    /// A few blocks carry nearly all the weight, so the blocks' scatter understates the errors.
    FewBlocks {
        /// The β asked for.
        beta: f64,
    },
}

impl Doubt {
    /// Whether samples from this range of β, so many of them `effective`, fail to support `beta`.
    pub(crate) fn of_support(
        beta: f64,
        (lowest, highest): (f64, f64),
        effective: f64,
    ) -> Option<Self> {
        let [below, above] = [lowest, highest].map(|end| RANGE_TOLERANCE * end.abs());
        if !(lowest - below..=highest + above).contains(&beta) {
            return Some(Self::OutsideSampledRange { beta, lowest, highest });
        }
        (effective < ENOUGH_EFFECTIVE_SAMPLES)
            .then_some(Self::FewEffectiveSamples { beta, effective })
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotConverged { residual } => write!(
                f,
                "the free energies did not converge (residual {residual:.1e}): \
                 check that each energy belongs to its rung, or add rungs"
            ),
            Self::NoOverlap { lower, upper } => write!(
                f,
                "the energies of rungs {lower} and {upper} barely overlap: \
                 add rungs between them or sample longer"
            ),
            Self::TooFewBlocks => write!(
                f,
                "errors are unknown with fewer than two blocks of samples: \
                 run more chains or split the run"
            ),
            Self::OutsideSampledRange { beta, lowest, highest } => write!(
                f,
                "β = {beta} is outside the sampled range, {lowest} to {highest}: \
                 sample rungs that reach it"
            ),
            Self::FewEffectiveSamples { beta, effective } => write!(
                f,
                "only {effective:.0} samples count at β = {beta}: \
                 sample longer or add a rung near it"
            ),
            Self::FewBlocks { beta } => write!(
                f,
                "a few chains or stretches hold nearly all the weight at β = {beta}, so errors are too small: \
                 sample until every chain crosses the ladder"
            ),
        }
    }
}
