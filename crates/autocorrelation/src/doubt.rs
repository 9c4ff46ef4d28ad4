//! The rule that decides whether an estimate of τ can be trusted.

use std::fmt;

use crate::blocks::block_means;
use crate::resolution::Estimate;
use crate::series::Series;

const TAUS_A_CHAIN: f64 = 5.0;
const MEMORIES_A_CHAIN: f64 = 1.5;
const TAUS_IN_ALL: f64 = 50.0;
const MEMORIES_IN_ALL: f64 = 50.0;
const FEWEST_SAMPLES: f64 = 100.0;
const LARGEST_RELATIVE_ERROR: f64 = 1.0 / 3.0;
/// Few chains are cut into about this many stretches, so that a drift shows.
const FEWEST_STRETCHES: usize = 8;
/// How far the scatter of means may exceed its expectation, in standard deviations.
const DISAGREEMENT: f64 = 4.0;

/// Why τ and its error should not be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The chains, singly or together, are short against τ or against the decay of C(t).
    TooShort,
    /// The means of the chains, or of their parts, scatter more than τ explains.
    Disagreement,
    /// The error exceeds a third of τ, and is then itself uncertain.
    Imprecise,
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TooShort => "the chains are too short against their correlation time; run longer",
            Self::Disagreement => "the chains disagree or drift; lengthen the burn-in or the run",
            Self::Imprecise => "the error exceeds a third of τ; run longer or add chains",
        })
    }
}

pub(crate) fn assess(series: &Series, estimate: &Estimate, scaled_variance: f64) -> Option<Doubt> {
    let &Estimate { tau, relative_error, memory } = estimate;
    let needed_a_chain = (TAUS_A_CHAIN * tau).max(MEMORIES_A_CHAIN * memory);
    let needed_in_all = (TAUS_IN_ALL * tau).max(MEMORIES_IN_ALL * memory).max(FEWEST_SAMPLES);
    if (series.typical_length as f64) < needed_a_chain || (series.samples as f64) < needed_in_all {
        Some(Doubt::TooShort)
    } else if means_disagree(series, estimate, scaled_variance) {
        Some(Doubt::Disagreement)
    } else if relative_error > LARGEST_RELATIVE_ERROR {
        Some(Doubt::Imprecise)
    } else {
        None
    }
}

/// A χ² test: the mean of n values has the variance Var · τ / n.
fn means_disagree(series: &Series, estimate: &Estimate, scaled_variance: f64) -> bool {
    let parts = FEWEST_STRETCHES.div_ceil(series.samples / series.typical_length);
    let length = series.typical_length / parts;
    let of_chain = |chain: &&[f64]| block_means(chain, length, |x| series.deviation(x));
    let means: Vec<f64> = series.chains.iter().flat_map(of_chain).collect();
    let freedom = means.len().saturating_sub(1).max(1) as f64;
    let scatter = means.iter().map(|mean| mean * mean).sum::<f64>() / freedom;
    // Where C(t) oscillates, the two ends of a stretch add up to this much variance.
    let end_effect = 1.0 + 2.0 * estimate.memory / length as f64;
    let expected = scaled_variance * estimate.tau * end_effect / length as f64;
    // Wilson and Hilferty: the cube root of χ²/dof is nearly normal.
    let variance = 2.0 / (9.0 * freedom);
    let from_tau = estimate.relative_error / 3.0;
    let spread = (variance + from_tau * from_tau).sqrt();
    libm::cbrt(scatter / expected) > 1.0 - variance + DISAGREEMENT * spread
}
