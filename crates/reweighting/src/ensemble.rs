//! Averages and profiles at one β: each sample weighs exp(−βE)/D(E).

use crate::jackknife::Linearised;
use crate::levels::Term;
use crate::tally::{COUNT, OBSERVABLES, OFFSETS, SQUARED_OFFSETS};
use crate::{Doubt, Estimate, Wham};

/// The fraction of the weight above which one block dominates.
const DOMINANT_SHARE: f64 = 0.9;

/// All the samples, reweighted to one β.
#[derive(Clone, Debug)]
pub struct Ensemble<'a> {
    wham: &'a Wham,
    beta: f64,
    /// Of one sample in each level, scaled so that the largest weight is 1.
    log_weights: Vec<f64>,
    weights: Vec<f64>,
    total_weight: Linearised,
}

impl<'a> Ensemble<'a> {
    pub(crate) fn new(wham: &'a Wham, beta: f64) -> Self {
        let levels = wham.levels.pooled.iter().zip(&wham.log_denominators);
        let exponents =
            levels.map(|(level, log_denominator)| -beta * level.energy - log_denominator);
        let largest = exponents.clone().fold(f64::MIN, f64::max);
        let log_weights: Vec<f64> = exponents.map(|exponent| exponent - largest).collect();
        let weights: Vec<f64> = log_weights.iter().copied().map(libm::exp).collect();
        let terms = wham.levels.terms(|level, cell| weights[level] * cell[COUNT]);
        let total_weight = wham.jackknife.sum(&wham.quadrature, terms);
        Self { wham, beta, log_weights, weights, total_weight }
    }

    /// −ln Z, less that of rung 0.
    pub fn free_energy(&self) -> Estimate {
        self.wham.free_energy(self.beta)
    }

    /// ⟨E⟩.
    pub fn energy(&self) -> Estimate {
        let mut energy = self.mean(|edge, cell| edge * cell[COUNT] + cell[OFFSETS]);
        energy.value += self.wham.levels.origin;
        energy
    }

    /// ⟨E²⟩ − ⟨E⟩², spread inside the levels included; times β² it is the heat capacity.
    pub fn energy_variance(&self) -> Estimate {
        // The variance is stationary in the centre, whose own error therefore drops out.
        let centre = self.mean(|edge, cell| edge * cell[COUNT] + cell[OFFSETS]).value;
        self.mean(|edge, cell| {
            let distance = edge - centre;
            distance * (distance * cell[COUNT] + 2.0 * cell[OFFSETS]) + cell[SQUARED_OFFSETS]
        })
    }

    /// The mean of an observable; NaN if there is no such observable, or one of its values was NaN.
    pub fn average(&self, observable_index: usize) -> Estimate {
        self.mean(|_, cell| cell[OBSERVABLES..].get(observable_index).copied().unwrap_or(f64::NAN))
    }

    /// −ln of the probability of each of the first `bins` bins; `None` for an empty one.
    pub fn profile(&self, bins: usize) -> Vec<Option<Estimate>> {
        let Wham { levels, quadrature, jackknife, .. } = self.wham;
        let log_total = self.total_weight.clone().log_plus(0.0);
        let mut profile = vec![None; bins];
        for counts in levels.binned.chunk_by(|a, b| a.0 == b.0) {
            let Some(estimate) = profile.get_mut(counts[0].0) else {
                break;
            };
            // Each bin has its own scale, so that an improbable one does not underflow.
            let log_weights = counts.iter().map(|(_, term)| self.log_weights[term.level]);
            let largest = log_weights.fold(f64::MIN, f64::max);
            let terms = counts.iter().map(|&(_, term)| Term {
                amount: term.amount * libm::exp(self.log_weights[term.level] - largest),
                ..term
            });
            let log_weight = jackknife.sum(quadrature, terms).log_plus(largest);
            *estimate = Some(jackknife.estimate(&log_total.clone().minus(&log_weight)));
        }
        profile
    }

    /// Why the samples do not support this β, if they do not. See also [`Wham::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        let (levels, total) = (&self.wham.levels, self.total_weight.value);
        let weighted = levels.pooled.iter().zip(&self.weights);
        let squares: f64 = weighted.map(|(level, weight)| level.count * weight * weight).sum();
        let (beta, effective) = (self.beta, total * total / squares);
        if let Some(doubt) = Doubt::of_support(beta, self.wham.sampled_range, effective) {
            return Some(doubt);
        }
        let mut by_block = vec![0.0; levels.blocks.len()];
        let terms = levels.terms(|level, cell| self.weights[level] * cell[COUNT]);
        terms.for_each(|term| by_block[term.block] += term.amount);
        let dominated =
            by_block.len() > 1 && by_block.iter().any(|&weight| weight > DOMINANT_SHARE * total);
        dominated.then_some(Doubt::OneBlockDominates { beta })
    }

    /// The mean of a quantity, given its sum over a cell whose level has the given lower edge.
    fn mean(&self, cell_sum: impl Fn(f64, &[f64]) -> f64 + Copy) -> Estimate {
        let Wham { levels, quadrature, jackknife, .. } = self.wham;
        let terms = levels
            .terms(|level, cell| self.weights[level] * cell_sum(levels.pooled[level].edge, cell));
        jackknife.estimate(&jackknife.sum(quadrature, terms).over(&self.total_weight))
    }
}
