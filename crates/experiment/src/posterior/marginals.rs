//! Each coordinate's own distribution, as a histogram.
//!
//! Near the prior the coordinates are often independent, but far from normal. In a box of 30
//! dimensions, nearly every draw from a normal distribution falls outside.

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::walker::{Walker, quantiles};

/// The share of the points below each edge.
const LEVELS: [f64; 11] = [0.0, 0.01, 0.05, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99, 1.0];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Marginal {
    edges: [f64; LEVELS.len()],
    /// The interquartile range of ln |x|.
    pub(super) log_spread: f64,
}

impl Marginal {
    /// The marginal of each axis.
    pub(super) fn all<'a>(walkers: impl Iterator<Item = &'a Walker> + Clone) -> Vec<Self> {
        let dimensions = walkers.clone().next().map_or(0, |own| own.point.len());
        let of_axis = |axis: usize| {
            let values = walkers.clone().map(|own| own.point[axis]);
            let [low, high] = quantiles(values.clone().map(f64::abs), [0.25, 0.75]);
            Self { edges: quantiles(values, LEVELS), log_spread: libm::log(high / low) }
        };
        (0..dimensions).map(of_axis).collect()
    }

    fn density(&self, bin: usize) -> f64 {
        (LEVELS[bin + 1] - LEVELS[bin]) / (self.edges[bin + 1] - self.edges[bin])
    }

    /// Draws `x` anew, and gives the density at its old value over that at the new one.
    ///
    /// It stays if it lies outside the bins or the draw falls in one without width, as no draw leads back.
    pub(super) fn redraw(&self, x: &mut f64, rng: &mut Generator) -> f64 {
        let level = rng.random::<f64>();
        let new = LEVELS.partition_point(|&own| own <= level) - 1;
        let old = self.edges.partition_point(|edge| edge <= x).wrapping_sub(1);
        if old >= LEVELS.len() - 1 || self.edges[new] == self.edges[new + 1] {
            return 1.0;
        }
        *x = self.edges[new] + (level - LEVELS[new]) / self.density(new);
        self.density(old) / self.density(new)
    }
}
