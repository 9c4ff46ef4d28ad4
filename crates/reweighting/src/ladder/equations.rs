//! The equations on a ladder, as Newton's method sees them, and where it starts.

use super::hessian::Hessian;
use super::mixture::{Node, RungMixture, SampledRungs};
use crate::newton::{self, Iterate};
use crate::vector::add_scaled;
use crate::{Doubt, Error};

const MOST_ITERATIONS: usize = 100;
/// The equations hold if each rung's expected count is within this share of its actual one.
const TOLERANCE: f64 = 1e-9;
/// The relative rounding error allowed in each term of Φ.
const ROUNDING: f64 = 1e-14;

impl RungMixture<'_> {
    /// The mixture that solves the equations, or else the best one found and a doubt.
    pub(crate) fn solved(self) -> Result<(Self, Option<Doubt>), Error> {
        newton::minimise(self, MOST_ITERATIONS)
    }

    fn pooled_surplus(&self) -> Vec<f64> {
        self.surplus(self.rungs.counts.clone(), self.nodes.iter().map(|node| node.count))
    }
}

impl Iterate for RungMixture<'_> {
    fn residual(&self) -> Option<f64> {
        let surplus = self.pooled_surplus().into_iter().zip(&self.rungs.counts);
        let largest =
            surplus.map(|(surplus, count)| (surplus / count).abs()).max_by(f64::total_cmp);
        largest.filter(|&residual| residual >= TOLERANCE || residual.is_nan())
    }

    /// The length is the largest change of an aₖ₊₁ − aₖ.
    fn newton_step(&self) -> (Vec<f64>, f64) {
        let step = Hessian::new(self).solve(self.pooled_surplus());
        let length = step.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
        (step, length)
    }

    fn after(&self, step: &[f64], fraction: f64) -> Result<Self, Error> {
        let mut log_weights = self.log_weights.clone();
        add_scaled(&mut log_weights, fraction, step);
        Ok(Self::new(self.rungs, self.nodes, log_weights))
    }

    /// Compares Φ term by term, since near the minimum the totals differ by less than their rounding.
    fn is_no_worse_than(&self, other: &Self) -> bool {
        let (mut rise, mut rounding) = (0.0, 0.0);
        let mut add = |count: f64, new: f64, old: f64| {
            rise += count * (new - old);
            rounding += ROUNDING * count.abs() * (1.0 + old.abs());
        };
        for ((node, new), old) in self.nodes.iter().zip(&self.memberships).zip(&other.memberships) {
            add(node.count, new.log_denominator, old.log_denominator);
        }
        for (k, count) in self.rungs.counts.iter().enumerate() {
            add(-count, self.log_weights[k], other.log_weights[k]);
        }
        rise <= rounding
    }
}

/// Integrates df/dβ = ⟨E⟩ by the trapezoid rule.
///
/// Energies are not tallied by rung, so the samples are dealt out in order of falling energy,
/// and each rung's median stands for its ⟨E⟩.
pub(crate) fn trapezoid_guess(rungs: &SampledRungs, nodes: &[Node]) -> Vec<f64> {
    let mut falling = nodes.iter().rev();
    let (mut passed, mut dealt, mut energy, mut free_energy) = (0.0, 0.0, 0.0, 0.0);
    let mut previous_beta = rungs.betas[0];
    let mut log_weights = Vec::new();
    for (&beta, &count) in rungs.betas.iter().zip(&rungs.counts) {
        let previous_energy = energy;
        while passed < dealt + count / 2.0 {
            let Some(node) = falling.next() else { break };
            passed += node.count;
            energy = node.energy;
        }
        dealt += count;
        free_energy += (beta - previous_beta) * (energy + previous_energy) / 2.0;
        previous_beta = beta;
        log_weights.push(libm::log(count) + free_energy);
    }
    log_weights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stopping_early_raises_a_doubt() {
        let rungs =
            SampledRungs { indices: vec![0, 1], betas: vec![0.0, 1.0], counts: vec![100.0, 100.0] };
        let nodes = [(0.0, 125.0), (1.0, 75.0)].map(|(energy, count)| Node { energy, count });
        let start = || RungMixture::new(&rungs, &nodes, trapezoid_guess(&rungs, &nodes));
        let doubt = newton::minimise(start(), 1).unwrap().1;
        assert!(matches!(doubt, Some(Doubt::NotConverged { residual }) if residual > TOLERANCE));
        assert_eq!(start().solved().unwrap().1, None);
    }
}
