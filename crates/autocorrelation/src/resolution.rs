//! The choice of block width and order: as precise as can be, yet reaching as far back as the
//! series remembers.

use crate::autoregression::Autoregression;
use crate::blocks::BlockMeans;
use crate::series::Series;
use crate::tail;

/// This bounds the work and the memory, and leaves τ an error of about 1% at best.
const MOST_BLOCKS: usize = 1 << 17;
const FEWEST_BLOCKS: usize = 64;
const FEWEST_BLOCKS_A_CHAIN: usize = 4;
const HIGHEST_ORDER: usize = 32;
/// Averaging alone correlates neighbouring blocks, so a shorter memory (in blocks) says nothing.
const RESOLVED_MEMORY: f64 = 1.0;
/// Blocks are widened until the memory spans no more than this many.
const BLOCKS_A_MEMORY: f64 = 12.0;
/// A fit that wants more is spread thinly over a faint tail, which wider blocks see better.
const LARGEST_WANTED_ORDER: usize = 20;
/// A fit is refuted by wider blocks whose ln τ is larger by this many of their standard errors.
const REFUTED_FROM_ABOVE: f64 = 3.5;
/// From below it takes more, since ln τ from few blocks has a long lower tail, and missed slow modes raise τ.
const REFUTED_FROM_BELOW: f64 = 4.5;
const AKAIKE_PENALTY: f64 = 2.0;
/// This admits an order only on evidence of about three standard errors.
const STRICT_PENALTY: f64 = 10.0;
/// A tail with this evidence, a logarithm of odds, begins to widen the errors,
const HINTED_TAIL: f64 = 0.75;
/// with this much it does so in full, and the run must be long against it,
const LIKELY_TAIL: f64 = 3.25;
/// and with this much it is taken into τ.
const SHOWN_TAIL: f64 = 5.0;
/// A fit takes a faint tail for shorter than it is, so it is made again to reach so many times as far.
const BEYOND_A_TAIL: f64 = 3.0;

#[derive(Clone, Copy)]
pub(crate) struct TauEstimate {
    pub(crate) tau: f64,
    pub(crate) relative_error: f64,
    /// How much longer τ may be for a tail that long blocks only hint at.
    pub(crate) allowance: f64,
    /// The decay time of the envelope of C(t), in steps of the series.
    pub(crate) memory: f64,
    /// Whether that memory is a faint tail's, and not the main decay's or an oscillation's.
    pub(crate) has_tail: bool,
}

/// τ from one block width. The errors are those of ln τ.
struct WidthFit {
    tau: f64,
    error: f64,
    least_error: f64,
}

impl WidthFit {
    fn refutes(&self, narrower: &Self) -> bool {
        // With few blocks, the chance that lowers τ can lower the jackknife's error too.
        let below = REFUTED_FROM_BELOW * self.error.max(self.least_error);
        !(-below..=REFUTED_FROM_ABOVE * self.error).contains(&libm::log(self.tau / narrower.tau))
    }
}

/// The fit reaches back at least `least_memory` steps.
pub(crate) fn estimate(series: &Series, scaled_variance: f64, least_memory: f64) -> TauEstimate {
    let fits = fit_every_width(series);
    let memory = fits.iter().filter_map(resolved_memory).fold(least_memory, f64::max);
    let (mut fitted, memory) = reaching(&fits, memory);
    // A single exponential has the memory τ/2.
    let has_tail = memory > 2.0 * fitted.tau && !fitted.oscillates;
    if has_tail {
        fitted = reaching(&fits, BEYOND_A_TAIL * memory).0;
    }
    // An oscillation's end effect can outweigh τ, and is known poorly, so blocks must be longer there.
    let memories = if fitted.oscillates { 10.0 } else { 3.0 };
    fitted.reach = fitted.reach.max(memories * memory);
    let tail::MainDecay { tau, error, .. } = fitted;
    let plain = TauEstimate { tau, relative_error: error, allowance: 0.0, memory, has_tail };
    // A periodic series is predicted exactly, so the offset from an incomplete period looks like an
    // endless memory. Its wide blocks agree better than independent values would.
    if tau > series.samples as f64 && fits[fits.len() - 1].time(0).0 < 1.0 {
        return TauEstimate { tau: 0.0, relative_error: f64::INFINITY, ..plain };
    }
    let Some(tail) = tail::find(series, scaled_variance, &fitted, HINTED_TAIL) else {
        return plain;
    };
    let belief = ((tail.evidence - HINTED_TAIL) / (LIKELY_TAIL - HINTED_TAIL)).min(1.0);
    let hinted = TauEstimate { allowance: belief * tail.shown, ..plain };
    let likely = TauEstimate { memory: memory.max(tail.decay), has_tail: true, ..hinted };
    match tail.evidence {
        ..LIKELY_TAIL => hinted,
        ..SHOWN_TAIL => likely,
        // Chains that hold only the start of a tail cannot say how much it adds.
        _ if 4.0 * tail.decay > series.typical_length as f64 => likely,
        _ => {
            let relative_error = libm::hypot(error, 0.5 * libm::log(tail.upper / tail.tau));
            TauEstimate { tau: tail.tau, relative_error, allowance: 0.0, ..likely }
        }
    }
}

/// The most precise of the `fits` that spans this `memory`, and that no wider one refutes.
///
/// It comes with the memory, which is that fit's own if it has refuted a shorter τ.
fn reaching(fits: &[Autoregression], memory: f64) -> (tail::MainDecay, f64) {
    let too_narrow = |fit: &&Autoregression| {
        memory > BLOCKS_A_MEMORY * fit.width as f64
            || wanted_order(fit, memory) > LARGEST_WANTED_ORDER
    };
    let first = fits.iter().take_while(too_narrow).count().min(fits.len() - 1);
    let order_of = |fit: &Autoregression| wanted_order(fit, memory).min(fit.highest_order());
    let at_width = |fit: &Autoregression| {
        let order = order_of(fit);
        let (tau, error) = fit.time(order);
        WidthFit { tau, error, least_error: fit.least_error(order) }
    };
    let times = Vec::from_iter(fits[first..].iter().map(at_width));
    let refuted =
        |index: usize| times[index + 1..].iter().any(|wider| wider.refutes(&times[index]));
    // The first fit that escapes refutation may do so narrowly: take the one after it.
    let chosen = match (0..times.len()).take_while(|&index| refuted(index)).count() {
        0 => 0,
        survivor => (survivor + 1).min(times.len() - 1),
    };
    let (fit, WidthFit { tau, error, .. }) = (&fits[first + chosen], &times[chosen]);
    let order = order_of(fit);
    let (end_effect, oscillates) = (fit.end_effect(order), fit.oscillates(order));
    let reach = (order.max(1) * fit.width) as f64;
    let shown = if *tau > times[0].tau { fit.memory(order) * fit.width as f64 } else { 0.0 };
    (tail::MainDecay { tau: *tau, error: *error, end_effect, oscillates, reach }, memory.max(shown))
}

/// Fits at doubling block widths; there is at least one.
fn fit_every_width(series: &Series) -> Vec<Autoregression> {
    let widest_start = (series.typical_length / FEWEST_BLOCKS).max(1);
    let mut blocks =
        BlockMeans::new(series, series.samples.div_ceil(MOST_BLOCKS).min(widest_start));
    let mut fits = Vec::new();
    loop {
        let (a_chain, count) = (series.typical_length / blocks.width, blocks.count());
        fits.push(Autoregression::fit(&blocks, HIGHEST_ORDER.min(3 * a_chain / 4).min(count / 8)));
        if a_chain / 2 < FEWEST_BLOCKS_A_CHAIN || count / 2 < FEWEST_BLOCKS {
            return fits;
        }
        blocks = blocks.widen(2);
    }
}

/// The memory in steps, where this width resolves it. The strict penalty keeps noise out,
/// and doubling the order lets a faint tail show its length.
fn resolved_memory(fit: &Autoregression) -> Option<f64> {
    let order = 2 * fit.best_order(STRICT_PENALTY);
    let memory = fit.memory(order.min(fit.highest_order()));
    (memory >= RESOLVED_MEMORY).then_some(memory * fit.width as f64)
}

/// Akaike's order leaves a bias as large as the error; twice that order does not.
fn wanted_order(fit: &Autoregression, memory: f64) -> usize {
    let spanning_memory = (memory / fit.width as f64).ceil() as usize;
    (2 * fit.best_order(AKAIKE_PENALTY) + 1).max(spanning_memory)
}
