//! A few nodes that stand for many levels in sums of smooth functions of the energy.
//!
//! Each band of 64 level widths becomes the two-point Gauss rule of its samples, which keeps
//! their count and first three moments. The solver's cost then follows the nodes.

use crate::levels::Level;

const LEVELS_IN_BAND: i64 = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) energy: f64,
    pub(crate) count: f64,
}

/// Linear interpolation from two nodes to a level.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stencil {
    lower: usize,
    upper: usize,
    upper_share: f64,
}

impl Stencil {
    /// The two nodes, each with its share of the level.
    pub(crate) fn shares(self) -> [(usize, f64); 2] {
        [(self.lower, 1.0 - self.upper_share), (self.upper, self.upper_share)]
    }

    pub(crate) fn nearest(self) -> usize {
        if self.upper_share > 0.5 { self.upper } else { self.lower }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Quadrature {
    /// By rising energy.
    pub(crate) nodes: Vec<Node>,
    /// One for each level.
    pub(crate) stencils: Vec<Stencil>,
}

impl Quadrature {
    pub(crate) fn new(levels: &[Level]) -> Self {
        let (mut nodes, mut stencils) = (Vec::new(), Vec::new());
        let band_of = |level: &Level| level.key.div_euclid(LEVELS_IN_BAND);
        for band in levels.chunk_by(|a, b| band_of(a) == band_of(b)) {
            if let Some([low, high]) = gauss_rule(band) {
                stencils.extend(band.iter().map(|level| Stencil {
                    lower: nodes.len(),
                    upper: nodes.len() + 1,
                    upper_share: (level.energy - low.energy) / (high.energy - low.energy),
                }));
                nodes.extend([low, high]);
            } else {
                for &Level { energy, count, .. } in band {
                    stencils.push(Stencil {
                        lower: nodes.len(),
                        upper: nodes.len(),
                        upper_share: 0.0,
                    });
                    nodes.push(Node { energy, count });
                }
            }
        }
        Self { nodes, stencils }
    }
}

/// `None` where the levels had better be their own nodes: too few, or a rule lost to rounding.
fn gauss_rule(band: &[Level]) -> Option<[Node; 2]> {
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
