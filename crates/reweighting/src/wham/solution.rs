//! WHAM's equations, solved on the nodes that stand for a histogram's levels.

use super::levels::{Block, COUNT, Levels};
use super::quadrature::Quadrature;
use crate::ladder::{LadderSolution, RungMixture, SampledRungs, trapezoid_guess};
use crate::{Doubt, Error};

/// The density of states that best explains the samples of all rungs.
#[derive(Clone, Debug)]
pub struct Wham {
    pub(super) levels: Levels,
    pub(super) quadrature: Quadrature,
    /// ln D at each level.
    pub(super) log_denominators: Vec<f64>,
    pub(super) solution: LadderSolution,
}

impl Wham {
    /// `levels` holds at least one sample.
    pub(super) fn solve(betas: &[f64], levels: Levels) -> Result<Self, Error> {
        let (rungs, quadrature) = (sampled_rungs(betas, &levels), Quadrature::new(&levels.pooled));
        let nodes = &quadrature.nodes;
        let solved = RungMixture::new(&rungs, nodes, trapezoid_guess(&rungs, nodes)).solved()?;

        let memberships = solved.0.memberships.iter();
        let series = Vec::from_iter(memberships.map(|at| at.log_denominator_nearby(&rungs.betas)));
        let log_denominators =
            levels.pooled.iter().zip(&quadrature.stencils).map(|(level, stencil)| {
                let node = stencil.nearest();
                series[node](level.energy - nodes[node].energy)
            });
        let log_denominators = log_denominators.collect();

        let mut counts = vec![vec![0.0; nodes.len()]; levels.blocks.len()];
        for (block, level, cell) in levels.cells() {
            quadrature.stencils[level].deposit(&mut counts[block], cell[COUNT]);
        }
        let visits = |block: &Block| rungs.indices.iter().map(|&rung| block.visits[rung]).collect();
        let visits = levels.blocks.iter().map(visits).collect();
        let solution = LadderSolution::new(solved, &counts, visits, levels.origin, betas[0]);
        Ok(Self { levels, quadrature, log_denominators, solution })
    }

    /// Reasons to distrust every result; empty if there are none.
    pub fn doubts(&self) -> &[Doubt] {
        &self.solution.doubts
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
