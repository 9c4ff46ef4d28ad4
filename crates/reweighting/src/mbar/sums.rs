//! Sums over MBAR's samples, through its nodes.

use super::Mbar;
use crate::jackknife::{Jackknife, Linearised};
use crate::points::{Moment, Points};
use crate::quadrature::Node;

impl Points for Mbar<'_> {
    /// A sample's index.
    type Place = usize;

    const NEGLIGIBLE: f64 = 80.0;

    fn jackknife(&self) -> &Jackknife {
        &self.jackknife
    }

    fn origin(&self) -> f64 {
        self.origin
    }

    fn reference_beta(&self) -> f64 {
        self.lowest_beta
    }

    fn sampled_range(&self) -> (f64, f64) {
        self.sampled_range
    }

    fn nodes(&self) -> (&[Node], &[f64]) {
        (&self.nodes, &self.log_denominators)
    }

    fn points(&self) -> (impl Iterator<Item = Node>, &[f64]) {
        (self.nodes.iter().copied(), &self.log_denominators)
    }

    fn squared_counts(&self) -> impl Iterator<Item = f64> {
        self.squared_counts.iter().copied()
    }

    fn sum_of_moment(&self, weights: &[f64], moment: Moment) -> Linearised {
        let at = |energy: f64| match moment {
            Moment::One => 1.0,
            Moment::Energy => energy,
            Moment::SquaredDistanceFrom(centre) => (energy - centre) * (energy - centre),
        };
        let terms = self.nodes.iter().zip(weights).map(|(node, weight)| weight * at(node.energy));
        self.jackknife.sum_over_nodes(&self.nodes, terms)
    }

    fn sum(&self, amounts: impl Iterator<Item = (usize, f64)>) -> Linearised {
        let Self { cells, energies, blocks, origin, jackknife, .. } = self;
        let (mut moments, mut by_block) = (cells.no_moments(), jackknife.no_amounts());
        for (sample, amount) in amounts {
            by_block[blocks[sample] as usize] += amount;
            cells.deposit(&mut moments, energies[sample] - origin, amount);
        }
        jackknife.sum_of_amounts(by_block, &cells.at_nodes(&moments))
    }
}
