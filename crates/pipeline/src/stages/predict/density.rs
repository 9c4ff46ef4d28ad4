//! The density of states of a run, pooled over the cases on one ladder.

use std::collections::BTreeSet;

use ladderlift_reweighting::Histogram;

use crate::Failure;
use crate::stage::Lineage;
use crate::stages::samples::Samples;
use crate::store::Stored;

const JACKKNIFE_GROUPS: usize = 8;

/// Energy levels, each with the logarithm of its number of states.
type Levels = Vec<(f64, f64)>;

pub(crate) struct Density {
    /// Of the ladder that it is from.
    pub(crate) rungs: usize,
    pub(crate) levels: Levels,
    pub(crate) replicates: Vec<Levels>,
    pub(crate) doubts: Vec<String>,
}

impl Density {
    /// From the shortest ladder that leaves no doubt, or else from the longest.
    pub(crate) fn of(stored: &Stored, lineage: &Lineage) -> Result<Self, Failure> {
        let mut sizes: BTreeSet<usize> = lineage.cases.iter().map(|case| case.rungs).collect();
        loop {
            let density =
                Self::on_ladder(stored, lineage, sizes.pop_first().expect("a sweep has a case"))?;
            if density.doubts.is_empty() || sizes.is_empty() {
                return Ok(density);
            }
        }
    }

    fn on_ladder(stored: &Stored, lineage: &Lineage, rungs: usize) -> Result<Self, Failure> {
        let cases = lineage.cases.iter().filter(|case| case.rungs == rungs);
        let all: Vec<_> = cases.map(|&case| Samples { stored, lineage, case }).collect();
        let betas = all[0].betas();
        let mut histogram = Histogram::new(betas, all[0].blocks(), 0);
        for samples in &all {
            for part in samples.scan(&["chain", "iteration", "rung", samples.conjugate()]) {
                let part = part?;
                let rows = part
                    .integer_column("rung")?
                    .iter()
                    .zip(part.float_column(samples.conjugate())?);
                for (block, (&rung, &energy)) in samples.blocks_of(&part)?.into_iter().zip(rows) {
                    histogram.add(block, rung as usize, energy, &[]);
                }
            }
        }
        let mut density = Self::solve(histogram, betas)?;
        // The other cases only add to a case that has mixed.
        let mut unmixed = None;
        for samples in &all {
            unmixed = samples.doubt(samples.conjugate())?;
            if unmixed.is_none() {
                break;
            }
        }
        density.doubts.extend(unmixed);
        Ok(density)
    }

    /// From a `histogram` on the ladder of these `betas`.
    pub(crate) fn solve(histogram: Histogram, betas: &[f64]) -> Result<Self, Failure> {
        let (wham, rungs) = (histogram.solve().map_err(Failure::other)?, betas.len());
        let ends = [betas[0], betas[rungs - 1]].map(|beta| wham.at(beta).doubt());
        let doubts = wham.doubts().into_iter().chain(ends.into_iter().flatten());
        let doubts = doubts.map(|doubt| doubt.to_string()).collect();
        let replicates = wham.density_replicates(JACKKNIFE_GROUPS);
        Ok(Self { rungs, levels: wham.density_of_states(), replicates, doubts })
    }
}
