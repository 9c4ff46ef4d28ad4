//! The density of states of a pilot run, from which times are predicted.

use ladderlift_reweighting::{Error, Histogram};

const JACKKNIFE_GROUPS: usize = 8;

/// Energy levels, each with the logarithm of its number of states.
type Levels = Vec<(f64, f64)>;

pub struct Density {
    /// The number of rungs of the pilot.
    pub(crate) rungs: usize,
    pub(crate) levels: Levels,
    pub(crate) replicates: Vec<Levels>,
    pub doubts: Vec<String>,
}

impl Density {
    /// From a `histogram` on the ladder of these `betas`.
    pub fn solve(histogram: Histogram, betas: &[f64]) -> Result<Self, Error> {
        let (wham, rungs) = (histogram.solve()?, betas.len());
        let ends = [betas[0], betas[rungs - 1]].map(|beta| wham.at(beta).doubt());
        let doubts = wham.doubts().into_iter().chain(ends.into_iter().flatten());
        let doubts = doubts.map(|doubt| doubt.to_string()).collect();
        let replicates = wham.density_replicates(JACKKNIFE_GROUPS);
        Ok(Self { rungs, levels: wham.density_of_states(), replicates, doubts })
    }
}
