//! The rule that decides whether an estimate of τ can be trusted.

use std::fmt;

use crate::blocks::block_means;
use crate::resolution::TauEstimate;
use crate::series::Series;

const TAUS_A_CHAIN: f64 = 5.0;
const MEMORIES_A_CHAIN: f64 = 1.5;
const TAUS_IN_ALL: f64 = 50.0;
const MEMORIES_IN_ALL: f64 = 50.0;
/// The scatter of eight blocks, each two memories long, shows most of what a faint tail adds to a mean.
const MEMORIES_TO_SEE_A_TAIL: f64 = 16.0;
/// A short run sees too little of a faint tail, and then takes it for shorter than it is.
const MEMORIES_OF_A_TAIL: f64 = 200.0;
const FEWEST_SAMPLES: f64 = 100.0;
const LARGEST_RELATIVE_ERROR: f64 = 1.0 / 3.0;
/// Few chains are cut into about this many stretches, so that a drift shows.
const FEWEST_STRETCHES: usize = 8;
/// How far the scatter of means may exceed its expectation, in standard deviations.
const DISAGREEMENT: f64 = 4.0;
/// The first rows may lie so many standard errors from the rest,
const DRIFT: f64 = 4.5;
/// where they are these shares of each chain.
const EARLY_SHARES: [usize; 4] = [2, 4, 16, 64];

/// Why τ and its error should not be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// The chains, singly or together, are short against τ or against the decay of C(t).
    TooShort,
    /// The means of the chains, or of their parts, scatter more than τ explains.
    Disagreement,
    /// The error exceeds a third of τ, and is then itself uncertain.
    Imprecise,
    /// C(t) has a faint tail that the run is long enough to see, but not to measure.
    FaintTail,
    /// The first values differ from the later ones by enough to move the mean or τ.
    Unsettled,
    /// Another variable of the same run has not mixed, and this one may depend on it.
    SlowerVariable,
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TooShort => "the chains are too short against their correlation time; run longer",
            Self::Disagreement => "the chains disagree or drift; lengthen the burn-in or the run",
            Self::Imprecise => "the error exceeds a third of τ; run longer or add chains",
            Self::FaintTail => {
                "the run is too short to measure the faint tail of its correlation; run longer"
            }
            Self::Unsettled => {
                "the chains have not forgotten their start; drop more of their first rows"
            }
            Self::SlowerVariable => "it may depend on a variable that has not mixed; run longer",
        })
    }
}

pub(crate) fn assess(
    series: &Series,
    estimate: &TauEstimate,
    scaled_variance: f64,
) -> Option<Doubt> {
    let &TauEstimate { tau, relative_error, memory, .. } = estimate;
    let needed_a_chain = (TAUS_A_CHAIN * tau).max(MEMORIES_A_CHAIN * memory);
    let memories = if estimate.has_tail { MEMORIES_TO_SEE_A_TAIL } else { MEMORIES_IN_ALL };
    let needed_in_all = (TAUS_IN_ALL * tau).max(memories * memory).max(FEWEST_SAMPLES);
    if (series.typical_length as f64) < needed_a_chain || (series.samples as f64) < needed_in_all {
        Some(Doubt::TooShort)
    } else if means_disagree(series, estimate, scaled_variance) {
        Some(Doubt::Disagreement)
    } else if start_differs(series, estimate, scaled_variance) {
        Some(Doubt::Unsettled)
    } else if estimate.has_tail && (series.samples as f64) < MEMORIES_OF_A_TAIL * memory {
        Some(Doubt::FaintTail)
    } else if relative_error > LARGEST_RELATIVE_ERROR {
        Some(Doubt::Imprecise)
    } else {
        None
    }
}

/// A χ² test: the mean of n values has the variance Var · τ / n.
fn means_disagree(series: &Series, estimate: &TauEstimate, scaled_variance: f64) -> bool {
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

/// Chains that start alike drift alike, so their scatter says nothing of the bias that this leaves.
fn start_differs(series: &Series, estimate: &TauEstimate, scaled_variance: f64) -> bool {
    let [.., finest] = EARLY_SHARES;
    let parts = finest.min(1 << series.typical_length.ilog2());
    let width = series.typical_length / parts;
    let long = Vec::from_iter(series.chains.iter().filter(|chain| chain.len() >= parts * width));
    let mut pooled = vec![0.0; parts];
    for chain in &long {
        let means = block_means(&chain[..parts * width], width, |x| series.deviation(x));
        pooled.iter_mut().zip(means).for_each(|(sum, mean)| *sum += mean / long.len() as f64);
    }
    EARLY_SHARES.into_iter().filter(|&share| share <= parts).any(|share| {
        let means = block_means(&pooled, parts / share, |x| x);
        let (length, later) = ((parts / share * width) as f64, &means[1..]);
        let late = later.iter().sum::<f64>() / later.len() as f64;
        // The stretches' own scatter holds end effects and rare bursts, which τ leaves out.
        let seen = later.iter().map(|x| (x - late).powi(2)).sum::<f64>() / later.len() as f64;
        let time = (estimate.tau + estimate.allowance) * (1.0 + 2.0 * estimate.memory / length);
        let expected = scaled_variance * (time / length).min(1.0) / long.len() as f64;
        let variance = seen.max(expected) * share as f64 / later.len() as f64;
        let (gap, of_mean) = (means[0] - late, scaled_variance * time / series.samples as f64);
        // A gap matters if it moves the whole mean by a standard error.
        gap * gap > DRIFT * DRIFT * variance && (gap / share as f64).powi(2) > of_mean
    })
}
