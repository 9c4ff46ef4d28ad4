//! The density of states of a pilot run, from which times are predicted.

mod caloric;
mod even_rejection;
pub(crate) mod normal;
pub(crate) mod quantiles;
mod smooth;

use ladderlift_reweighting::{Blocks, Doubt, Error, Histogram, Tempered};

pub use self::caloric::{CaloricCurve, Moments};
pub use self::even_rejection::EvenLadder;
pub use self::quantiles::Quantiles;
use crate::Ladders;

pub(crate) const JACKKNIFE_GROUPS: usize = 8;

/// Energy levels, each with the logarithm of its number of states.
pub(crate) type Levels = Vec<(f64, f64)>;

/// An estimate with its standard error, from its `replicates`, each of which lacks one group of blocks.
pub(crate) fn jackknife(value: f64, replicates: impl ExactSizeIterator<Item = f64>) -> (f64, f64) {
    (value, ladderlift_autocorrelation::jackknife::error_about(value, replicates))
}

pub struct Density {
    /// The number of rungs of the pilot, or of a ladder that bridges its gaps.
    pub rungs: usize,
    pub(crate) levels: Levels,
    pub(crate) replicates: Vec<Levels>,
    /// Whether some neighbouring rungs overlap too little to tie them together.
    pub has_gaps: bool,
    /// Whether it comes from a fitted heat capacity, and not from reweighting.
    pub is_smooth: bool,
    pub doubts: Vec<String>,
}

impl Density {
    /// The density that reweighting finds in a `run`.
    pub fn of(run: &Tempered<'_>, blocks: &Blocks<'_>) -> Result<Self, Error> {
        let count = blocks.of_rows.iter().max().map_or(0, |&last| last as usize + 1);
        let mut histogram = Histogram::new(&run.betas, count, 0);
        for ((&block, &rung), &energy) in blocks.of_rows.iter().zip(&run.rungs).zip(run.energies) {
            histogram.add(block as usize, rung as usize, energy, &[]);
        }
        Self::solve(histogram, &run.betas)
    }

    /// Solves a `histogram` on the ladder of these `betas`.
    pub fn solve(histogram: Histogram, betas: &[f64]) -> Result<Self, Error> {
        let (wham, rungs) = (histogram.solve()?, betas.len());
        let ends = [betas[0], betas[rungs - 1]].map(|beta| wham.at(beta).doubt());
        let doubts = wham.doubts().iter().cloned().chain(ends.into_iter().flatten());
        let doubts = doubts.map(|doubt| doubt.to_string()).collect();
        let replicates = wham.density_replicates(JACKKNIFE_GROUPS);
        let has_gaps = wham.doubts().iter().any(|doubt| matches!(doubt, Doubt::NoOverlap { .. }));
        Ok(Self {
            rungs,
            levels: wham.density_of_states(),
            replicates,
            has_gaps,
            is_smooth: false,
            doubts,
        })
    }

    pub(crate) fn on(&self, betas: &[f64]) -> Quantiles {
        Quantiles::new(&self.levels, betas)
    }

    /// With so many rungs, neighbours' mean energies lie about one standard deviation apart.
    pub fn rungs_to_overlap(&self, ladders: Ladders<'_>) -> usize {
        self.on(&ladders(64)).length().ceil() as usize + 1
    }

    /// The weights that make the rungs equally likely, less the first one's, each with its error.
    pub fn weights(&self, betas: &[f64]) -> Vec<(f64, f64)> {
        let weights = |levels: &Levels| {
            let all = Quantiles::new(levels, betas).weights;
            Vec::from_iter(all.iter().map(|weight| weight - all[0]))
        };
        let (own, others) =
            (weights(&self.levels), Vec::from_iter(self.replicates.iter().map(weights)));
        let with_error = |(rung, weight): (usize, f64)| {
            jackknife(weight, others.iter().map(|other: &Vec<f64>| other[rung]))
        };
        own.into_iter().enumerate().map(with_error).collect()
    }
}
