//! The solved equations: free energies, and the doubts about them.

use crate::jackknife::{Jackknife, Linearised};
use crate::levels::Levels;
use crate::mixture::SampledRungs;
use crate::quadrature::Quadrature;
use crate::{Doubt, Ensemble, Estimate, newton};

/// The density of states that best explains the samples of all rungs.
#[derive(Clone, Debug)]
pub struct Wham {
    pub(crate) levels: Levels,
    pub(crate) quadrature: Quadrature,
    pub(crate) jackknife: Jackknife,
    /// ln D at each level.
    pub(crate) log_denominators: Vec<f64>,
    /// The lowest and highest β with samples.
    pub(crate) sampled_range: (f64, f64),
    node_log_denominators: Vec<f64>,
    betas: Vec<f64>,
    doubts: Vec<Doubt>,
}

impl Wham {
    /// `levels` holds at least one sample.
    pub(crate) fn solve(betas: Vec<f64>, levels: Levels) -> Self {
        let rungs = sampled_rungs(&betas, &levels);
        let quadrature = Quadrature::new(&levels.pooled);
        let (mixture, unconverged) =
            newton::minimise(&rungs, &quadrature.nodes, newton::MAX_ITERATIONS);

        let mut doubts = Vec::from_iter(unconverged);
        doubts.extend(mixture.gaps());
        doubts.extend((levels.blocks.len() < 2).then_some(Doubt::TooFewBlocks));

        let memberships = &mixture.memberships;
        let series: Vec<_> = memberships
            .iter()
            .map(|at_node| at_node.log_denominator_nearby(&rungs.betas))
            .collect();
        let log_denominators =
            levels.pooled.iter().zip(&quadrature.stencils).map(|(level, stencil)| {
                let node = stencil.nearest();
                series[node](level.energy - quadrature.nodes[node].energy)
            });
        Self {
            jackknife: Jackknife::new(&levels, &quadrature, &mixture),
            log_denominators: log_denominators.collect(),
            node_log_denominators: memberships
                .iter()
                .map(|at_node| at_node.log_denominator)
                .collect(),
            sampled_range: (rungs.betas[0], rungs.betas[rungs.betas.len() - 1]),
            levels,
            quadrature,
            betas,
            doubts,
        }
    }

    /// −ln Z of each rung, less that of rung 0.
    ///
    /// A rung without samples gets its value by reweighting; [`Ensemble::doubt`] judges that.
    pub fn free_energies(&self) -> Vec<Estimate> {
        let reference = self.log_partition(self.betas[0]);
        self.betas.iter().map(|&beta| self.free_energy_from(&reference, beta)).collect()
    }

    /// Reasons to distrust every result; empty if there are none.
    pub fn doubts(&self) -> Vec<Doubt> {
        self.doubts.clone()
    }

    /// The canonical ensemble at `beta`, which need not be a rung.
    pub fn at(&self, beta: f64) -> Ensemble<'_> {
        Ensemble::new(self, beta)
    }

    pub(crate) fn free_energy(&self, beta: f64) -> Estimate {
        self.free_energy_from(&self.log_partition(self.betas[0]), beta)
    }

    fn free_energy_from(&self, reference: &Linearised, beta: f64) -> Estimate {
        let mut free_energy = reference.clone().minus(&self.log_partition(beta));
        free_energy.value += (beta - self.betas[0]) * self.levels.origin;
        self.jackknife.estimate(&free_energy)
    }

    /// ln Σ n(E) exp(−βE)/D(E), with energies measured from the origin.
    fn log_partition(&self, beta: f64) -> Linearised {
        let nodes = self.quadrature.nodes.iter().zip(&self.node_log_denominators);
        let exponents = nodes.map(|(node, log_denominator)| -beta * node.energy - log_denominator);
        let largest = exponents.clone().fold(f64::MIN, f64::max);
        let weights = exponents.map(|exponent| libm::exp(exponent - largest));
        self.jackknife.sum_over_nodes(&self.quadrature.nodes, weights).log_plus(largest)
    }
}

fn sampled_rungs(betas: &[f64], levels: &Levels) -> SampledRungs {
    let visits = |rung: usize| levels.blocks.iter().map(|block| block.visits[rung]).sum::<f64>();
    let indices: Vec<usize> = (0..betas.len()).filter(|&rung| visits(rung) > 0.0).collect();
    // The equations have a solution only if the two totals agree, to the last digits.
    let by_energy: f64 = levels.pooled.iter().map(|level| level.count).sum();
    let correction = by_energy / indices.iter().map(|&rung| visits(rung)).sum::<f64>();
    SampledRungs {
        betas: indices.iter().map(|&rung| betas[rung]).collect(),
        counts: indices.iter().map(|&rung| correction * visits(rung)).collect(),
        indices,
    }
}
