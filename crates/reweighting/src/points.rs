//! What a solution must tell of its samples, for them to be reweighted.

use crate::jackknife::{Jackknife, Linearised};
use crate::quadrature::Node;

/// A function of the energy, which is measured from the origin.
#[derive(Clone, Copy)]
pub(crate) enum Moment {
    One,
    Energy,
    SquaredDistanceFrom(f64),
}

/// Energies that stand for all the samples: WHAM's levels, or MBAR's nodes.
pub(crate) trait Points {
    /// Where some samples lie, in energy and among the blocks.
    type Place: Copy;

    /// A point whose weight is this far below the largest, in logarithm, is left out.
    const NEGLIGIBLE: f64;

    fn jackknife(&self) -> &Jackknife;

    /// Energies are measured from here.
    fn origin(&self) -> f64;

    /// The β at which the free energy is zero.
    fn reference_beta(&self) -> f64;

    /// The lowest and highest β with samples.
    fn sampled_range(&self) -> (f64, f64);

    /// The nodes on which the equations were solved, and ln D at each.
    fn nodes(&self) -> (&[Node], &[f64]);

    /// The points over which averages are taken, and ln D at each.
    fn points(&self) -> (impl Iterator<Item = Node>, &[f64]);

    /// The sum of the squares of what each sample counts, at each point.
    fn squared_counts(&self) -> impl Iterator<Item = f64> {
        self.points().0.map(|point| point.count)
    }

    /// The sum of a `moment` over all samples, given the weight of one sample at each point.
    fn sum_of_moment(&self, weights: &[f64], moment: Moment) -> Linearised;

    /// The sum of amounts that are each proportional to the weight at their place.
    fn sum(&self, amounts: impl Iterator<Item = (Self::Place, f64)>) -> Linearised;
}
