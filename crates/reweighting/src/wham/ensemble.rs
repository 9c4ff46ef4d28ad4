//! Averages at one β, of observables that were summed as the samples came in.

use super::levels::{COUNT, OBSERVABLES, OFFSETS, SQUARED_OFFSETS};
use super::solution::Wham;
use crate::ladder::{Linearised, Weights, log_weight};
use crate::{Doubt, Estimate};

/// The fraction of the weight above which one block dominates.
const DOMINANT_SHARE: f64 = 0.9;

/// All the samples of a [`Wham`], reweighted to one β.
#[derive(Clone, Debug)]
pub struct Ensemble<'a> {
    wham: &'a Wham,
    beta: f64,
    weights: Weights,
    total_weight: Linearised,
}

impl Wham {
    /// The canonical ensemble at `beta`, which need not be a rung.
    pub fn at(&self, beta: f64) -> Ensemble<'_> {
        let levels = self.levels.pooled.iter().zip(&self.log_denominators);
        let logs = levels.map(|(level, &log)| log_weight(beta, level.energy, log));
        // No level is left out, since an observable may be zero everywhere but in an improbable one.
        let weights = Weights::from_logs(logs, f64::INFINITY);
        let total_weight = self.weighted_sum(&weights, |_, cell| cell[COUNT]);
        Ensemble { wham: self, beta, weights, total_weight }
    }

    /// −ln Z at `beta`, less that of rung 0. [`Ensemble::doubt`] says if the samples support it.
    pub fn free_energy(&self, beta: f64) -> Estimate {
        self.solution.free_energy(beta)
    }

    /// `amount` gives a quantity's sum over a cell, from the lower edge of its level and its sums.
    fn weighted_sum(&self, weights: &Weights, amount: impl Fn(f64, &[f64]) -> f64) -> Linearised {
        let mut by_block = self.solution.jackknife.no_amounts();
        let mut by_node = vec![0.0; self.quadrature.nodes.len()];
        self.levels.cells().for_each(|(block, level, cell)| {
            let term = weights.scaled[level] * amount(self.levels.pooled[level].edge, cell);
            by_block[block] += term;
            self.quadrature.stencils[level].deposit(&mut by_node, term);
        });
        self.solution.jackknife.sum_of_amounts(by_block, &by_node)
    }
}

impl Ensemble<'_> {
    /// −ln Z, less that of rung 0.
    pub fn free_energy(&self) -> Estimate {
        self.wham.free_energy(self.beta)
    }

    pub fn energy(&self) -> Estimate {
        let mean = self.energy_from_origin();
        Estimate { value: mean.value + self.wham.solution.origin, ..mean }
    }

    /// ⟨E²⟩ − ⟨E⟩², spread inside the levels included; times β² it is the heat capacity.
    pub fn energy_variance(&self) -> Estimate {
        // The variance is stationary in the centre, whose own error therefore drops out.
        let centre = self.energy_from_origin().value;
        self.mean(|edge, cell| {
            let distance = edge - centre;
            distance * (distance * cell[COUNT] + 2.0 * cell[OFFSETS]) + cell[SQUARED_OFFSETS]
        })
    }

    /// The mean of an observable; NaN if there is no such observable, or one of its values was NaN.
    pub fn average(&self, observable_index: usize) -> Estimate {
        self.mean(|_, cell| *cell[OBSERVABLES..].get(observable_index).unwrap_or(&f64::NAN))
    }

    /// Why the samples do not support this β, if they do not. See also [`Wham::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        let Self { wham, beta, weights, total_weight } = self;
        let mut by_block = wham.solution.jackknife.no_amounts();
        for (block, level, cell) in wham.levels.cells() {
            by_block[block] += weights.scaled[level] * cell[COUNT];
        }
        let most = DOMINANT_SHARE * total_weight.value;
        let one_dominates = by_block.len() > 1 && by_block.iter().any(|&weight| weight > most);
        let counts = wham.levels.pooled.iter().map(|level| level.count);
        let doubt = wham.solution.doubt_at(
            *beta,
            weights.effective_samples(total_weight.value, counts),
            &[],
        );
        doubt.or(one_dominates.then_some(Doubt::FewBlocks { beta: *beta }))
    }

    fn energy_from_origin(&self) -> Estimate {
        self.mean(|edge, cell| edge * cell[COUNT] + cell[OFFSETS])
    }

    fn mean(&self, amount: impl Fn(f64, &[f64]) -> f64) -> Estimate {
        let sum = self.wham.weighted_sum(&self.weights, amount);
        self.wham.solution.jackknife.mean(sum, &self.total_weight)
    }
}
