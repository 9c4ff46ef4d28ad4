//! A faint slow part of C(t), beyond the reach of the autoregressive fit.
//!
//! The means of blocks of width b have the variance Var·τ(b)/b. The fit gives τ(b) = τ₀ + c/b, and
//! a tail that decays over T steps and adds a to τ gives a·(1 − (1 − e^(−b/T))·T/b) more. The
//! differences of neighbouring blocks at doubling widths (Haar's wavelets) are nearly independent,
//! with the variance 2τ(b) − τ(2b). Their likelihood says how large a tail the series shows.

use crate::blocks::block_means;
use crate::series::Series;

/// Narrower blocks are so many that the fit has seen all that they show.
const MOST_BLOCKS: usize = 2048;
/// The tails that are tried add from 2^−4 to 2^8 times τ₀, in steps of this many to a doubling.
const STEPS_A_DOUBLING: i32 = 3;
/// Chance mimics very faint tails best. One with less than this share of the variance is taken to be
/// less likely in proportion, down to a twentieth.
const FAINT: f64 = 0.01;

/// What the autoregressive fit says of wide blocks.
pub(crate) struct MainDecay {
    pub(crate) tau: f64,
    /// The standard error of ln τ₀.
    pub(crate) error: f64,
    /// The c of τ(b) = τ₀ + c/b.
    pub(crate) end_effect: f64,
    pub(crate) oscillates: bool,
    /// That formula holds for blocks of at least this width.
    pub(crate) reach: f64,
}

/// The likeliest tail.
#[derive(Clone, Copy)]
pub(crate) struct Tail {
    /// The logarithm of its likelihood over that of no tail.
    pub(crate) evidence: f64,
    /// τ with the tail.
    pub(crate) tau: f64,
    /// What the tail adds to τ(b) in a whole chain, where a long one shows only in part.
    pub(crate) shown: f64,
    /// The largest τ within two standard errors.
    pub(crate) upper: f64,
    /// T, in steps.
    pub(crate) decay: f64,
}

/// The scatter at one block width, in the unit of τ.
struct HaarScale {
    width: f64,
    freedom: f64,
    scatter: f64,
    /// Whether it is the scatter of the widest blocks themselves, and not of their differences.
    is_widest: bool,
}

impl HaarScale {
    /// The scatter to expect, if blocks of width b have this τ(b).
    fn expected(&self, time: impl Fn(f64) -> f64) -> f64 {
        let own = time(self.width);
        if self.is_widest { own } else { 2.0 * own - time(2.0 * self.width) }
    }

    fn log_likelihood(&self, expected: f64) -> f64 {
        -0.5 * self.freedom * (libm::log(expected) + self.scatter / expected)
    }
}

fn levels(series: &Series, scaled_variance: f64, reach: f64) -> Vec<HaarScale> {
    let length = series.typical_length;
    let most = (length as f64 / reach).min((MOST_BLOCKS * length) as f64 / series.samples as f64);
    if (length as f64) < reach {
        return Vec::new();
    }
    let halvings = (most as usize).max(1).ilog2();
    let mut width = length >> halvings;
    let of_chain = |chain: &&[f64]| block_means(chain, width, |x| series.deviation(x));
    let mut means = Vec::from_iter(series.chains.iter().map(of_chain));
    let level = |width: usize, freedom: usize, squares: f64, is_widest| {
        let (width, freedom) = (width as f64, freedom as f64);
        HaarScale {
            width,
            freedom,
            scatter: width * squares / freedom / scaled_variance,
            is_widest,
        }
    };
    let mut levels = Vec::new();
    for _ in 0..halvings {
        let pairs = || means.iter().flat_map(|chain| chain.chunks_exact(2));
        let squares = pairs().map(|pair| 0.5 * (pair[0] - pair[1]).powi(2)).sum();
        levels.push(level(width, pairs().count(), squares, false));
        means = means.iter().map(|chain| block_means(chain, 2, |x| x)).collect();
        width *= 2;
    }
    let widest = means.concat();
    if widest.len() > 1 {
        let mean = widest.iter().sum::<f64>() / widest.len() as f64;
        let squares = widest.iter().map(|x| (x - mean).powi(2)).sum();
        levels.push(level(width, widest.len() - 1, squares, true));
    }
    levels
}

/// The likeliest tail, if the evidence for it is at least `least_evidence`.
pub(crate) fn find(
    series: &Series,
    scaled_variance: f64,
    fitted: &MainDecay,
    least_evidence: f64,
) -> Option<Tail> {
    let levels = levels(series, scaled_variance, fitted.reach);
    let without =
        |level: &HaarScale| level.expected(|width| fitted.tau + fitted.end_effect / width);
    let bases = Vec::from_iter(levels.iter().map(without));
    // No tail explains the levels better than each one's own excess does.
    let gain = |(level, &base): (&HaarScale, &f64)| {
        level.log_likelihood(base.max(level.scatter)) - level.log_likelihood(base)
    };
    let most_evidence: f64 = levels.iter().zip(&bases).map(gain).sum();
    if !(most_evidence >= least_evidence && bases.iter().all(|&base| base > 0.0)) {
        return None;
    }

    // τ₀ may move within its error, at the price of half the squared number of errors.
    let scales = [-2.0, -1.0, 0.0, 1.0, 2.0, 3.0]
        .map(|errors: f64| (libm::exp(errors * fitted.error.min(0.5)), 0.5 * errors * errors));
    let best_scale = |added: f64, shapes: &[f64]| {
        let fit = |&(scale, price): &(f64, f64)| {
            let terms = levels.iter().zip(&bases).zip(shapes);
            let terms = terms
                .map(|((level, base), shape)| level.log_likelihood(scale * base + added * shape));
            (terms.sum::<f64>() - price, scale * fitted.tau + added)
        };
        scales.iter().map(fit).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    };
    let without_tail = best_scale(0.0, &bases).0;
    let mut tried = Vec::new();
    let decays = std::iter::successors(Some(0.5 * levels[0].width), |decay| Some(2.0 * decay));
    for decay in decays.take_while(|&decay| decay <= series.typical_length as f64) {
        let shown = |width: f64| 1.0 + libm::expm1(-width / decay) * decay / width;
        let shapes = Vec::from_iter(levels.iter().map(|level| level.expected(shown)));
        for step in -4 * STEPS_A_DOUBLING..=8 * STEPS_A_DOUBLING {
            let added = fitted.tau * libm::exp2(f64::from(step) / f64::from(STEPS_A_DOUBLING));
            let (likelihood, tau) = best_scale(added, &shapes);
            let odds = (added / (2.0 * decay) / FAINT).clamp(0.05, 1.0);
            let evidence = likelihood - without_tail + libm::log(odds);
            let shown = added * shown(series.typical_length as f64);
            tried.push(Tail { evidence, tau, shown, upper: tau, decay });
        }
    }
    let best = *tried.iter().max_by(|a, b| a.evidence.total_cmp(&b.evidence))?;
    // No series excludes a tail as long as itself, so only those of about this length count.
    let is_near =
        |tail: &&Tail| tail.evidence >= best.evidence - 2.0 && tail.decay <= 4.0 * best.decay;
    let near = tried.iter().filter(is_near);
    let upper = near.map(|tail| tail.tau).fold(best.tau, f64::max);
    (best.evidence >= least_evidence).then_some(Tail { upper, ..best })
}
