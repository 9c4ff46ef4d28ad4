//! What ties one rung to the next, and where a further rung goes between them.

use super::proposals::Proposals;
use super::rung::Rung;
use super::walker::{Walker, resampled};

pub(super) const MOST_RUNGS: usize = 256;

/// exp of these `logs`, scaled to add up to 1.
pub(super) fn normalised(logs: impl Iterator<Item = f64> + Clone) -> Vec<f64> {
    let largest = logs.clone().fold(f64::NEG_INFINITY, f64::max);
    let weights = Vec::from_iter(logs.map(|log| libm::exp(log - largest)));
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}

/// Where `is_below` ends, between 0 and `high`. It bisects the bits, since the answer may be 10⁻³⁰⁰.
pub(super) fn bisect(high: f64, is_below: impl Fn(f64) -> bool) -> f64 {
    let halve = |[low, high]: [u64; 2], _| {
        let middle = low.midpoint(high);
        if is_below(f64::from_bits(middle)) { [middle, high] } else { [low, middle] }
    };
    f64::from_bits((0..24).fold([1, high.to_bits()], halve)[0])
}

/// Bennett's bridge between two neighbours. For any `log_ratio`, the true ln(Z_upper/Z_lower) is that plus
/// ln(⟨upward⟩_lower/⟨downward⟩_upper). The error is least where the two means are equal.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub(super) struct Bridge {
    rise: f64,
    pub(super) log_ratio: f64,
}

impl Bridge {
    /// The bridge that suits the past points of two rungs.
    pub(super) fn between(lower: &Rung, upper: &Rung) -> Self {
        let (rise, [below, above]) =
            (upper.beta - lower.beta, [lower, upper].map(|own| &own.proposals.past));
        let highest = below.iter().map(|own| own.log_likelihood).fold(f64::MIN, f64::max);
        let mut bridge = Self { rise, log_ratio: rise * highest };
        for _ in 0..100 {
            let up = below.iter().map(|own| bridge.upward(own)).sum::<f64>() / below.len() as f64;
            let down =
                above.iter().map(|own| bridge.downward(own)).sum::<f64>() / above.len() as f64;
            let change = libm::log(up.max(1e-20) / down.max(1e-20));
            bridge.log_ratio += change;
            if change.abs() < 0.02 {
                break;
            }
        }
        bridge
    }

    pub(super) fn upward(self, walker: &Walker) -> f64 {
        (1.0 + libm::exp(self.log_ratio - self.rise * walker.log_likelihood)).recip()
    }

    pub(super) fn downward(self, walker: &Walker) -> f64 {
        (1.0 + libm::exp(self.rise * walker.log_likelihood - self.log_ratio)).recip()
    }
}

/// A rung that overlaps `lower` as much as `upper`, made of their past points. None if there is no room for one.
pub(super) fn rung_between(lower: &Rung, upper: &Rung) -> Option<Rung> {
    let Bridge { rise, log_ratio } = Bridge::between(lower, upper);
    let (below, above) = (&lower.proposals.past, &upper.proposals.past);
    let pooled = Vec::from_iter(below.iter().chain(above).cloned());
    let odds = libm::log(above.len() as f64 / below.len() as f64) - log_ratio;
    let weights_at = |part: f64| {
        normalised(pooled.iter().map(|own| {
            let log_odds = rise * own.log_likelihood + odds;
            part * own.log_likelihood - log_odds.max(0.0) - libm::log1p(libm::exp(-log_odds.abs()))
        }))
    };
    let ends = [0.0, rise].map(weights_at);
    let part = bisect(rise, |part| {
        let own = weights_at(part);
        let overlap = |end: &Vec<f64>| end.iter().zip(&own).map(|(a, b)| a.min(*b)).sum::<f64>();
        overlap(&ends[0]) > overlap(&ends[1])
    });
    let (beta, weights) = (lower.beta + part, weights_at(part));
    let past = resampled(&pooled, &weights, below.len());
    let walkers = resampled(&pooled, &weights, lower.walkers.len());
    let proposals = Proposals::new(&past)
        .unwrap_or_else(|| Proposals::from_mixture(lower.proposals.mixture.clone(), &past));
    (lower.beta < beta && beta < upper.beta).then_some(Rung { beta, walkers, proposals })
}
