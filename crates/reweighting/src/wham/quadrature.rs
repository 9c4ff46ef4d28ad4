//! A few nodes that stand for many levels in sums of smooth functions of the energy.
//!
//! Each band of 64 level widths becomes the two-point Gauss rule of its samples, which keeps
//! their count and first three moments. The solver's cost then follows the nodes.

use super::levels::EnergyLevel;
use crate::ladder::Node;

const LEVELS_IN_BAND: i64 = 64;

/// Linear interpolation from two nodes to a level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stencil {
    lower: usize,
    upper: usize,
    upper_share: f64,
}

impl Stencil {
    /// Shares an `amount` at the level between the two nodes.
    pub(super) fn deposit(self, by_node: &mut [f64], amount: f64) {
        by_node[self.lower] += (1.0 - self.upper_share) * amount;
        by_node[self.upper] += self.upper_share * amount;
    }

    pub(super) fn interpolate(self, by_node: &[f64]) -> f64 {
        (1.0 - self.upper_share) * by_node[self.lower] + self.upper_share * by_node[self.upper]
    }

    pub(super) fn nearest(self) -> usize {
        if self.upper_share > 0.5 { self.upper } else { self.lower }
    }
}

/// Nodes of rising energy, and a stencil for each level.
#[derive(Clone, Debug)]
pub(super) struct Quadrature {
    pub(super) nodes: Vec<Node>,
    pub(super) stencils: Vec<Stencil>,
}

impl Quadrature {
    pub(super) fn new(levels: &[EnergyLevel]) -> Self {
        let (mut nodes, mut stencils) = (Vec::new(), Vec::new());
        let band_of = |level: &EnergyLevel| level.key.div_euclid(LEVELS_IN_BAND);
        for band in levels.chunk_by(|a, b| band_of(a) == band_of(b)) {
            if let Some([low, high]) = gauss_rule(band) {
                stencils.extend(band.iter().map(|level| Stencil {
                    lower: nodes.len(),
                    upper: nodes.len() + 1,
                    upper_share: (level.energy - low.energy) / (high.energy - low.energy),
                }));
                nodes.extend([low, high]);
            } else {
                for &EnergyLevel { energy, count, .. } in band {
                    let own = nodes.len();
                    stencils.push(Stencil { lower: own, upper: own, upper_share: 0.0 });
                    nodes.push(Node { energy, count });
                }
            }
        }
        Self { nodes, stencils }
    }
}

/// It is `None` where the levels had better be their own nodes: too few, or a rule lost to rounding.
fn gauss_rule(band: &[EnergyLevel]) -> Option<[Node; 2]> {
    if band.len() <= 2 {
        return None;
    }
    let count: f64 = band.iter().map(|level| level.count).sum();
    let average = |of: &dyn Fn(f64) -> f64| {
        band.iter().map(|level| level.count * of(level.energy)).sum::<f64>() / count
    };
    let mean = average(&|energy| energy);
    let variance = average(&|energy| (energy - mean) * (energy - mean));
    let third = average(&|energy| (energy - mean) * (energy - mean) * (energy - mean));

    // The nodes, from the mean, are the roots of x² − (μ₃/μ₂)x − μ₂.
    let centre = third / (2.0 * variance);
    let radius = libm::sqrt(centre * centre + variance);
    let rule = [-1.0, 1.0].map(|side| Node {
        energy: mean + centre + side * radius,
        count: count * (radius - side * centre) / (2.0 * radius),
    });
    (rule[0].energy < rule[1].energy && rule.iter().all(|node| node.count > 0.0)).then_some(rule)
}
