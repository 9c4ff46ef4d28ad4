//! The solved equations: free energies at any β, and the doubts about them.

use super::hessian::Hessian;
use super::jackknife::{Estimate, Jackknife, Linearised};
use super::mixture::{Node, RungMixture, SampledRungs};
use crate::Doubt;
use crate::vector::dot;

/// A node whose weight is this far below the largest, in logarithm, is left out.
const NEGLIGIBLE: f64 = 80.0;
const ENOUGH_EFFECTIVE_SAMPLES: f64 = 50.0;
/// With fewer blocks that count, their scatter is no error.
const ENOUGH_BLOCKS: f64 = 4.0;
/// A β that was printed or typed with four digits may miss an end rung by this share.
const RANGE_TOLERANCE: f64 = 5e-4;

/// The logarithm of one sample's weight.
#[inline]
pub(crate) fn log_weight(beta: f64, energy: f64, log_denominator: f64) -> f64 {
    -beta * energy - log_denominator
}

/// The weight of one sample at each of some energies.
#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// The weights are divided by exp(`log_scale`), so that the largest is 1.
    pub(crate) scaled: Vec<f64>,
    pub(crate) log_scale: f64,
}

impl Weights {
    /// A weight is taken as 0 if its logarithm lies more than `cutoff` below the largest.
    pub(crate) fn from_logs(logs: impl Iterator<Item = f64> + Clone, cutoff: f64) -> Self {
        let log_scale = logs.clone().fold(f64::MIN, f64::max);
        let weight = |below: f64| if below > cutoff { 0.0 } else { libm::exp(-below) };
        Self { scaled: logs.map(|log| weight(log_scale - log)).collect(), log_scale }
    }

    /// (Σw)²/Σw², given Σw and the sum of the squares of what the samples count at each energy.
    pub(crate) fn effective_samples(&self, total: f64, squares: impl Iterator<Item = f64>) -> f64 {
        let squares: f64 = squares.zip(&self.scaled).map(|(count, w)| count * w * w).sum();
        if total > 0.0 { (total * total / squares).max(1.0) } else { 1.0 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct LadderSolution {
    /// Energies are measured from here, so that a large offset costs no precision.
    pub(crate) origin: f64,
    /// The β at which the free energy is zero.
    reference_beta: f64,
    pub(crate) rungs: SampledRungs,
    log_weights: Vec<f64>,
    pub(crate) nodes: Vec<Node>,
    /// ln D at each node.
    pub(crate) log_denominators: Vec<f64>,
    pub(crate) jackknife: Jackknife,
    pub(crate) doubts: Vec<Doubt>,
}

impl LadderSolution {
    /// Each block has its `counts` by node, and its `visits` to the sampled rungs.
    pub(crate) fn new(
        (mixture, unconverged): (RungMixture<'_>, Option<Doubt>),
        counts: &[Vec<f64>],
        visits: Vec<Vec<f64>>,
        origin: f64,
        reference_beta: f64,
    ) -> Self {
        let used = visits.iter().filter(|block| block.iter().any(|&count| count > 0.0));
        let mut doubts = Vec::from_iter(unconverged);
        doubts.extend(mixture.rungs.gaps(&mixture.overlaps()));
        doubts.extend((used.count() < 2).then_some(Doubt::TooFewBlocks));
        Self {
            origin,
            reference_beta,
            rungs: mixture.rungs.clone(),
            nodes: mixture.nodes.into(),
            log_denominators: mixture.memberships.iter().map(|at| at.log_denominator).collect(),
            jackknife: Jackknife::new(counts, visits, &mixture),
            log_weights: mixture.log_weights,
            doubts,
        }
    }

    /// The lowest and the highest β with samples.
    pub(crate) fn sampled_range(&self) -> (f64, f64) {
        (self.rungs.betas[0], self.rungs.betas[self.rungs.betas.len() - 1])
    }

    /// How the aₖ, and ln D at each node, move to first order if the nodes' counts change.
    pub(crate) fn response(&self, changes: impl Iterator<Item = f64>) -> (Vec<f64>, Vec<f64>) {
        let mixture = RungMixture::new(&self.rungs, &self.nodes, self.log_weights.clone());
        let surplus = mixture.surplus(vec![0.0; self.log_weights.len()], changes);
        let shift = Hessian::new(&mixture).solve(surplus);
        let at_nodes =
            mixture.memberships.iter().map(|at| dot(&at.probabilities, &shift[at.first..]));
        let at_nodes = at_nodes.collect();
        (shift, at_nodes)
    }

    pub(crate) fn node_weights(&self, beta: f64) -> Weights {
        let nodes = self.nodes.iter().zip(&self.log_denominators);
        Weights::from_logs(nodes.map(|(node, &log)| log_weight(beta, node.energy, log)), NEGLIGIBLE)
    }

    fn log_partition(&self, beta: f64) -> Linearised {
        let Weights { scaled, log_scale } = self.node_weights(beta);
        self.jackknife.sum_over_nodes(&self.nodes, scaled.into_iter()).log_plus(log_scale)
    }

    /// −ln Z at `beta`, less that at the reference.
    pub(crate) fn free_energy(&self, beta: f64) -> Estimate {
        let mut difference =
            self.log_partition(self.reference_beta).minus(&self.log_partition(beta));
        difference.value += (beta - self.reference_beta) * self.origin;
        self.jackknife.estimate(&difference)
    }

    /// Why the samples do not support `beta`. See [`doubt_of_weights`] for the rest.
    pub(crate) fn doubt_at(&self, beta: f64, effective: f64, by_block: &[f64]) -> Option<Doubt> {
        let (lowest, highest) = self.sampled_range();
        let [below, above] = [lowest, highest].map(|end| RANGE_TOLERANCE * end.abs());
        if !(lowest - below..=highest + above).contains(&beta) {
            return Some(Doubt::OutsideSampledRange { beta, lowest, highest });
        }
        doubt_of_weights(beta, effective, by_block)
    }
}

/// Why weights at `beta` are too uneven, given their `effective` samples and any shares `by_block`.
pub(crate) fn doubt_of_weights(beta: f64, effective: f64, by_block: &[f64]) -> Option<Doubt> {
    if effective < ENOUGH_EFFECTIVE_SAMPLES {
        return Some(Doubt::FewEffectiveSamples { beta, effective });
    }
    let needed = ENOUGH_BLOCKS.min(0.5 * by_block.len() as f64);
    (needed * dot(by_block, by_block) > 1.0).then_some(Doubt::FewBlocks { beta })
}
