//! The pooled samples as a mixture of the sampled rungs.
//!
//! With aₖ = ln Nₖ + fₖ, the denominator of WHAM is D(E) = Σₖ exp(aₖ − βₖE), and a sample of
//! energy E came from rung k with probability pₖ(E) = exp(aₖ − βₖE)/D(E).

use crate::Doubt;
use crate::vector::{add_scaled, dot};

/// Terms this far below the largest, in logarithm, are lost to rounding.
const NEGLIGIBLE: f64 = 40.0;

/// Two sides of the ladder overlap if they share this many samples,
const ENOUGH_SHARED: f64 = 10.0;
/// or this fraction of the smaller side's, so that a rarely visited end rung is no gap.
const ENOUGH_SHARED_FRACTION: f64 = 0.1;

/// An energy that stands for so many samples in sums of smooth functions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) energy: f64,
    pub(crate) count: f64,
}

/// What ties a sampled rung to the one with the next higher β.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overlap {
    pub lower: usize,
    pub upper: usize,
    /// The element of the overlap matrix: the probability that a sample of `lower` is put down to `upper`.
    pub probability: f64,
    /// Σ n(E)P(1 − P), where P = Σ pₖ up to `lower`: the samples that could have come from either side.
    pub shared_samples: f64,
}

/// The rungs that have samples.
#[derive(Clone, Debug)]
pub(crate) struct SampledRungs {
    pub(crate) indices: Vec<usize>,
    pub(crate) betas: Vec<f64>,
    pub(crate) counts: Vec<f64>,
}

/// ln D and the pₖ that matter, at one node.
pub(crate) struct Membership {
    pub(crate) log_denominator: f64,
    /// The sampled rung to which the first probability belongs.
    pub(crate) first: usize,
    pub(crate) probabilities: Vec<f64>,
}

impl Membership {
    fn new(betas: &[f64], log_weights: &[f64], energy: f64) -> Self {
        let exponent = |k: usize| log_weights[k] - betas[k] * energy;
        let largest = (0..betas.len()).map(exponent).fold(f64::MIN, f64::max);
        let matters = |&k: &usize| exponent(k) >= largest - NEGLIGIBLE;
        let first = (0..betas.len()).find(matters).unwrap_or(0);
        let last = (0..betas.len()).rfind(matters).unwrap_or(0);
        let mut probabilities: Vec<f64> =
            (first..last + 1).map(|k| libm::exp(exponent(k) - largest)).collect();
        let sum: f64 = probabilities.iter().sum();
        probabilities.iter_mut().for_each(|p| *p /= sum);
        Self { log_denominator: largest + libm::log(sum), first, probabilities }
    }

    /// ln D as a function of the distance from the node: a series in the cumulants of β.
    pub(crate) fn log_denominator_nearby(&self, betas: &[f64]) -> impl Fn(f64) -> f64 + use<> {
        let betas = &betas[self.first..];
        let mean = dot(&self.probabilities, betas);
        let (mut second, mut third, mut fourth) = (0.0, 0.0, 0.0);
        for (p, beta) in self.probabilities.iter().zip(betas) {
            let deviation = beta - mean;
            let square = deviation * deviation;
            second += p * square;
            third += p * square * deviation;
            fourth += p * square * square;
        }
        fourth -= 3.0 * second * second;
        let at_node = self.log_denominator;
        move |d| at_node - d * (mean - d * (second / 2.0 - d * (third / 6.0 - d * fourth / 24.0)))
    }
}

/// The mixture at one choice of the aₖ.
pub(crate) struct RungMixture<'a> {
    pub(crate) rungs: &'a SampledRungs,
    pub(crate) nodes: &'a [Node],
    pub(crate) log_weights: Vec<f64>,
    pub(crate) memberships: Vec<Membership>,
}

impl<'a> RungMixture<'a> {
    pub(crate) fn new(rungs: &'a SampledRungs, nodes: &'a [Node], log_weights: Vec<f64>) -> Self {
        let memberships = nodes
            .iter()
            .map(|node| Membership::new(&rungs.betas, &log_weights, node.energy))
            .collect();
        Self { rungs, nodes, log_weights, memberships }
    }

    /// Nₖ − Σ n(E)pₖ(E), for counts by rung and by node. WHAM makes it zero for the pooled counts.
    pub(super) fn surplus(
        &self,
        mut by_rung: Vec<f64>,
        by_node: impl Iterator<Item = f64>,
    ) -> Vec<f64> {
        for (count, membership) in by_node.zip(&self.memberships) {
            add_scaled(&mut by_rung[membership.first..], -count, &membership.probabilities);
        }
        by_rung
    }

    /// The overlap of each sampled rung but the last with the next.
    pub(crate) fn overlaps(&self) -> Vec<Overlap> {
        let SampledRungs { indices, counts, .. } = self.rungs;
        let (mut shared, mut products) = (vec![0.0; counts.len()], vec![0.0; counts.len()]);
        for (node, at) in self.nodes.iter().zip(&self.memberships) {
            let mut below = 0.0;
            for (k, p) in at.probabilities.iter().enumerate() {
                below += p;
                shared[at.first + k] += node.count * below * (1.0 - below);
                products[at.first + k] +=
                    node.count * p * at.probabilities.get(k + 1).unwrap_or(&0.0);
            }
        }
        let overlap = |k: usize| Overlap {
            lower: indices[k],
            upper: indices[k + 1],
            probability: (products[k] / counts[k]).max(0.0),
            shared_samples: shared[k].max(0.0),
        };
        (0..counts.len() - 1).map(overlap).collect()
    }
}

impl SampledRungs {
    /// A doubt for each place where the ladder falls into two parts that share too few samples.
    pub(crate) fn gaps(&self, overlaps: &[Overlap]) -> Vec<Doubt> {
        let total: f64 = self.counts.iter().sum();
        let (mut below, mut doubts) = (0.0, Vec::new());
        for (overlap, count) in overlaps.iter().zip(&self.counts) {
            below += count;
            let enough = ENOUGH_SHARED.min(ENOUGH_SHARED_FRACTION * below.min(total - below));
            if overlap.shared_samples < enough {
                doubts.push(Doubt::NoOverlap { lower: overlap.lower, upper: overlap.upper });
            }
        }
        doubts
    }
}
