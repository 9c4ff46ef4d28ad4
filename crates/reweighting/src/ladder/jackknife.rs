//! The linearised jackknife: how each block moves a result, and the error that follows.

use ladderlift_autocorrelation::jackknife::linearised_error;

use super::hessian::Hessian;
use super::mixture::{Node, RungMixture};
use crate::vector::{add_scaled, dot};

/// A result with its uncertainty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    /// One standard error; NaN with fewer than two blocks.
    pub error: f64,
}

/// A value, and its derivative with respect to the logarithm of each block's weight.
#[derive(Clone, Debug)]
pub(crate) struct Linearised {
    pub(crate) value: f64,
    pub(crate) influences: Vec<f64>,
}

impl Linearised {
    /// ln(self) + `constant`.
    pub(crate) fn log_plus(mut self, constant: f64) -> Self {
        self.influences.iter_mut().for_each(|influence| *influence /= self.value);
        self.value = libm::log(self.value) + constant;
        self
    }

    pub(crate) fn minus(mut self, other: &Self) -> Self {
        self.value -= other.value;
        add_scaled(&mut self.influences, -1.0, &other.influences);
        self
    }
}

/// Each block's influence on the solution of the WHAM equations.
#[derive(Clone, Debug)]
pub(crate) struct Jackknife {
    /// Each block's fraction of all samples.
    shares: Vec<f64>,
    /// The influence on ln D, by node and then by block.
    denominator_influences: Vec<Vec<f64>>,
    /// The influence on n/D, times D, in the same order.
    density_influences: Vec<Vec<f64>>,
}

impl Jackknife {
    /// Each block has its `counts` by node, and its `visits` to the sampled rungs.
    pub(super) fn new(counts: &[Vec<f64>], visits: Vec<Vec<f64>>, mixture: &RungMixture) -> Self {
        let (nodes, blocks) = (mixture.nodes, counts.len());
        let sizes: Vec<f64> = visits.iter().map(|block| block.iter().sum()).collect();

        // A block moves the aₖ by H⁻¹ times its own surplus, and so ln D by Σ pₖδaₖ.
        let hessian = Hessian::new(mixture);
        let mut denominator_influences = vec![vec![0.0; blocks]; nodes.len()];
        let mut density_influences = denominator_influences.clone();
        for (block, (counts, visits)) in counts.iter().zip(visits).enumerate() {
            let shift = hessian.solve(mixture.surplus(visits, counts.iter().copied()));
            for (node, membership) in mixture.memberships.iter().enumerate() {
                let influence = dot(&membership.probabilities, &shift[membership.first..]);
                denominator_influences[node][block] = influence;
                density_influences[node][block] = counts[node] - nodes[node].count * influence;
            }
        }

        let total: f64 = sizes.iter().sum();
        let shares = sizes.iter().map(|size| size / total).collect();
        Self { shares, denominator_influences, density_influences }
    }

    /// Σ n(E)w(E) over the nodes, for `weights` proportional to 1/D.
    pub(crate) fn sum_over_nodes(
        &self,
        nodes: &[Node],
        weights: impl Iterator<Item = f64>,
    ) -> Linearised {
        let mut sum = Linearised { value: 0.0, influences: self.no_amounts() };
        for ((weight, node), influences) in weights.zip(nodes).zip(&self.density_influences) {
            if weight != 0.0 {
                sum.value += weight * node.count;
                add_scaled(&mut sum.influences, weight, influences);
            }
        }
        sum
    }

    /// A zero for each block.
    pub(crate) fn no_amounts(&self) -> Vec<f64> {
        vec![0.0; self.shares.len()]
    }

    /// A sum of terms proportional to 1/D, from its parts by block and by node.
    pub(crate) fn sum_of_amounts(&self, by_block: Vec<f64>, by_node: &[f64]) -> Linearised {
        let mut sum = Linearised { value: by_block.iter().sum(), influences: by_block };
        for (&amount, influences) in by_node.iter().zip(&self.denominator_influences) {
            if amount != 0.0 {
                add_scaled(&mut sum.influences, -amount, influences);
            }
        }
        sum
    }

    /// The change in ln D at each node, if some blocks are left out.
    pub(crate) fn denominator_shifts(&self, left_out: impl Fn(usize) -> bool) -> Vec<f64> {
        let sum = |by_block: &[f64]| -> f64 {
            (0..by_block.len()).filter(|&block| left_out(block)).map(|block| by_block[block]).sum()
        };
        let kept = 1.0 - sum(&self.shares);
        self.denominator_influences.iter().map(|influences| -sum(influences) / kept).collect()
    }

    pub(crate) fn estimate(&self, result: &Linearised) -> Estimate {
        Estimate { value: result.value, error: linearised_error(&result.influences, &self.shares) }
    }

    /// The ratio of a weighted `sum` to the `total` weight.
    pub(crate) fn mean(&self, mut sum: Linearised, total: &Linearised) -> Estimate {
        sum.value /= total.value;
        add_scaled(&mut sum.influences, -sum.value, &total.influences);
        sum.influences.iter_mut().for_each(|influence| *influence /= total.value);
        self.estimate(&sum)
    }
}
