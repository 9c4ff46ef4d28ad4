//! Cells that are as wide as the smoothness of the rungs' probabilities allows.

use super::cells::Cells;
use crate::ladder::Node;

/// Edges at so many quantiles serve a β beyond the rungs, or beside a lone one.
const QUANTILES: usize = 32;

/// The distance from `energy`, in the complex plane too, within which no rung's term of D can gain
/// much on the largest: the least (3 + ln p_max/p_k)/|β_k − β_max|.
fn reach(betas: &[f64], log_weights: &[f64], energy: f64) -> f64 {
    let terms = betas.iter().zip(log_weights).map(|(&beta, weight)| (beta, weight - beta * energy));
    let (mode, largest) = terms.clone().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let distances = terms.map(|(beta, term)| (3.0 + (largest - term)) / (beta - mode).abs());
    distances.fold(f64::INFINITY, f64::min)
}

/// Cells from `lowest` to `highest`, for these weights and samples like the rising `sketch`.
pub(super) fn cells(
    betas: &[f64],
    log_weights: &[f64],
    (lowest, highest): (f64, f64),
    sketch: &[Node],
) -> Cells {
    let width = |energy| 0.5 * reach(betas, log_weights, energy);
    if lowest == highest {
        return Cells::new(vec![(lowest, lowest + width(lowest).min(1.0))]);
    }
    let quantiles = sketch.iter().step_by(sketch.len().div_ceil(QUANTILES));
    let (mut bounds, mut edge) = (Vec::new(), lowest);
    for stop in quantiles.map(|node| node.energy).chain([highest]) {
        while edge < stop {
            let next = (edge + width(edge)).max(edge.next_up()).min(stop);
            bounds.push((edge, next));
            edge = next;
        }
    }
    Cells::new(bounds)
}

/// Whether cells that were cut for other weights will do for these.
pub(super) fn resolves(cells: &Cells, betas: &[f64], log_weights: &[f64]) -> bool {
    let fits = |&(low, high): &(f64, f64)| {
        reach(betas, log_weights, 0.5 * (low + high)) >= 1.25 * (high - low)
    };
    cells.bounds.iter().all(fits)
}
