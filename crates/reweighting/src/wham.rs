//! The solved equations: free energies, and the doubts about them.

use crate::jackknife::{Jackknife, Linearised};
use crate::levels::{Levels, Term};
use crate::mixture::SampledRungs;
use crate::points::{Moment, Points};
use crate::quadrature::{Node, Quadrature};
use crate::tally::{COUNT, OFFSETS, SQUARED_OFFSETS};
use crate::target::{self, Target};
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
        target::free_energies(self, &self.betas)
    }

    /// Reasons to distrust every result; empty if there are none.
    pub fn doubts(&self) -> Vec<Doubt> {
        self.doubts.clone()
    }

    /// The canonical ensemble at `beta`, which need not be a rung.
    pub fn at(&self, beta: f64) -> Ensemble<'_> {
        Ensemble(Target::new(self, beta))
    }
}

impl Points for Wham {
    /// A level and a block.
    type Place = (usize, usize);

    /// An observable may be zero everywhere but in an improbable level.
    const NEGLIGIBLE: f64 = f64::INFINITY;

    fn jackknife(&self) -> &Jackknife {
        &self.jackknife
    }

    fn origin(&self) -> f64 {
        self.levels.origin
    }

    fn reference_beta(&self) -> f64 {
        self.betas[0]
    }

    fn sampled_range(&self) -> (f64, f64) {
        self.sampled_range
    }

    fn nodes(&self) -> (&[Node], &[f64]) {
        (&self.quadrature.nodes, &self.node_log_denominators)
    }

    fn points(&self) -> (impl Iterator<Item = Node>, &[f64]) {
        let levels = self.levels.pooled.iter();
        let points = levels.map(|level| Node { energy: level.energy, count: level.count });
        (points, &self.log_denominators)
    }

    fn sum_of_moment(&self, weights: &[f64], moment: Moment) -> Linearised {
        // A cell's sums of offsets keep the spread inside its level.
        let over_cell = |edge: f64, cell: &[f64]| match moment {
            Moment::One => cell[COUNT],
            Moment::Energy => edge * cell[COUNT] + cell[OFFSETS],
            Moment::SquaredDistanceFrom(centre) => {
                let distance = edge - centre;
                distance * (distance * cell[COUNT] + 2.0 * cell[OFFSETS]) + cell[SQUARED_OFFSETS]
            }
        };
        let levels = &self.levels;
        let terms =
            levels.terms(|level, cell| weights[level] * over_cell(levels.pooled[level].edge, cell));
        self.sum(terms.map(Term::placed))
    }

    fn sum(&self, amounts: impl Iterator<Item = (Self::Place, f64)>) -> Linearised {
        let mut by_block = self.jackknife.no_amounts();
        let mut by_node = vec![0.0; self.quadrature.nodes.len()];
        amounts.for_each(|((level, block), amount)| {
            by_block[block] += amount;
            for (node, share) in self.quadrature.stencils[level].shares() {
                by_node[node] += share * amount;
            }
        });
        self.jackknife.sum_of_amounts(by_block, &by_node)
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
