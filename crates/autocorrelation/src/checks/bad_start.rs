//! First values that lie so far from equilibrium that they distort τ or a variance.

use crate::{Time, equilibration, integrated_time};

/// Dropping a transient must change τ by this many errors for the start to be in doubt.
const CHANGED: f64 = 4.0;
/// A start matters to a variance if the rows after it have less than this share of it,
const SETTLED_VARIANCE: f64 = 0.9;
/// and its own rows have so many times theirs.
const WILD_START: f64 = 4.0;

/// The first rows to drop from each of these `chains`, at most half.
///
/// White's rule stops where a transient sinks into the noise. Twice as many rows are rid of it.
pub fn settling_rows(chains: &[&[f64]]) -> usize {
    let half = chains.iter().map(|chain| chain.len() / 2).min().unwrap_or(0);
    (2 * equilibration(chains)).min(half)
}

/// The first rows of these `chains` without which their `time` would be another.
pub(super) fn distorts_time(chains: &[&[f64]], time: &Time) -> Option<usize> {
    let transient = Some(settling_rows(chains)).filter(|&rows| rows > 0)?;
    let rest = Vec::from_iter(chains.iter().map(|chain| &chain[transient..]));
    let rest = integrated_time(&rest).ok()?;
    let changed = (rest.tau - time.tau).abs() > CHANGED * rest.error;
    (rest.reliable() && changed).then_some(transient)
}

/// The first rows that swell the variance of `residuals`, which is 1, and so a heat capacity.
pub fn swells_variance(residuals: &[&[f64]]) -> Option<usize> {
    let start = Some(equilibration(residuals)).filter(|&rows| rows > 0)?;
    let mean_square = |part: fn(&[f64], usize) -> &[f64]| {
        let values = || residuals.iter().flat_map(|chain| part(chain, start));
        values().map(|value| value * value).sum::<f64>() / values().count() as f64
    };
    let (early, late) =
        (mean_square(|all, start| &all[..start]), mean_square(|all, start| &all[start..]));
    (late < SETTLED_VARIANCE && early > WILD_START * late).then_some(start)
}
