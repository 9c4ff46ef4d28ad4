//! The choice of block width and order: as precise as can be, yet reaching as far back as the
//! series remembers.

use crate::autoregression::Autoregression;
use crate::blocks::Blocks;
use crate::series::Series;

/// Bounds the work and the memory; it leaves τ an error of about 1% at best.
const MOST_BLOCKS: usize = 1 << 17;
const FEWEST_BLOCKS: usize = 64;
const FEWEST_BLOCKS_A_CHAIN: usize = 4;
const HIGHEST_ORDER: usize = 32;
/// Averaging alone correlates neighbouring blocks, so a shorter memory (in blocks) says nothing.
const RESOLVED_MEMORY: f64 = 1.5;
/// Blocks are widened until the memory spans no more than this many.
const BLOCKS_A_MEMORY: f64 = 12.0;
/// A fit is refuted by wider blocks that differ from it by this many of their standard errors.
const REFUTATION: f64 = 3.0;
const AKAIKE_PENALTY: f64 = 2.0;

pub(crate) struct Estimate {
    pub(crate) tau: f64,
    pub(crate) relative_error: f64,
    /// The decay time of the envelope of C(t), in steps of the series.
    pub(crate) memory: f64,
}

pub(crate) fn estimate(series: &Series) -> Estimate {
    let fits = fit_every_width(series);
    let memory = fits.iter().filter_map(resolved_memory).fold(0.0, f64::max);
    let too_narrow = |fit: &&Autoregression| memory > BLOCKS_A_MEMORY * fit.width as f64;
    let first = fits
        .iter()
        .take_while(too_narrow)
        .count()
        .min(fits.len() - 1);
    let times: Vec<(f64, f64)> = fits[first..]
        .iter()
        .map(|fit| fit.time(order(fit, memory)))
        .collect();
    let refuted = |index: usize| {
        let differs =
            |&(tau, error): &(f64, f64)| libm::log(tau / times[index].0).abs() > REFUTATION * error;
        times[index + 1..].iter().any(differs)
    };
    // The first fit that escapes refutation may do so narrowly: take the one after it.
    let chosen = match (0..times.len()).take_while(|&index| refuted(index)).count() {
        0 => 0,
        survivor => (survivor + 1).min(times.len() - 1),
    };
    let (tau, relative_error) = times[chosen];
    Estimate {
        tau,
        relative_error,
        memory,
    }
}

/// Fits at doubling block widths; there is at least one.
fn fit_every_width(series: &Series) -> Vec<Autoregression> {
    let widest_start = (series.typical_length / FEWEST_BLOCKS).max(1);
    let mut blocks = Blocks::new(
        series,
        series.samples.div_ceil(MOST_BLOCKS).min(widest_start),
    );
    let mut fits = Vec::new();
    loop {
        let (a_chain, count) = (series.typical_length / blocks.width, blocks.count());
        fits.push(Autoregression::fit(
            &blocks,
            HIGHEST_ORDER.min(a_chain / 2).min(count / 8),
        ));
        if a_chain / 2 < FEWEST_BLOCKS_A_CHAIN || count / 2 < FEWEST_BLOCKS {
            return fits;
        }
        blocks = blocks.widen(2);
    }
}

/// The memory in steps, where this width resolves it. Schwarz's penalty keeps noise out.
fn resolved_memory(fit: &Autoregression) -> Option<f64> {
    let memory = fit.memory(fit.best_order(libm::log(fit.blocks as f64)));
    (memory >= RESOLVED_MEMORY).then_some(memory * fit.width as f64)
}

/// Akaike's order leaves a bias as large as the error; twice that order does not.
fn order(fit: &Autoregression, memory: f64) -> usize {
    let spanning_memory = (memory / fit.width as f64).ceil() as usize;
    (2 * fit.best_order(AKAIKE_PENALTY) + 1)
        .max(spanning_memory)
        .min(fit.highest_order())
}
