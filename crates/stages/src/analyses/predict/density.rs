//! The density of states of a run, pooled over the cases on one ladder.

use std::collections::BTreeSet;

use ladderlift_prediction::Density;
use ladderlift_reweighting::Histogram;
use ladderlift_tables::store::Failure;

use super::straightened::Straightened;
use crate::analyses::case_samples::Samples;

/// From the shortest ladder that leaves no doubt, or else from the longest.
pub(crate) fn pooled_density(all: &[Samples<'_>]) -> Result<Density, Failure> {
    let mut sizes: BTreeSet<usize> = all.iter().map(|samples| samples.case.rungs).collect();
    loop {
        let rungs = sizes.pop_first().expect("a sweep has a case");
        let density = on_ladder(&Vec::from_iter(all.iter().filter(|own| own.case.rungs == rungs)))?;
        if density.doubts.is_empty() || sizes.is_empty() {
            return Ok(density);
        }
    }
}

fn on_ladder(all: &[&Samples<'_>]) -> Result<Density, Failure> {
    let betas = all[0].betas();
    let mut histogram = Histogram::new(betas, all[0].run.blocking().count(), 0);
    for samples in all {
        let line = Straightened::of(samples)?;
        samples.each(&line.columns, |block, rung, terms| {
            histogram.add(block, rung, line.energy(rung, terms), &[])
        })?;
    }
    let mut density = Density::solve(histogram, betas).map_err(Failure::other)?;
    // The other cases only add to a case that has mixed.
    let mut unmixed = None;
    for samples in all {
        unmixed = samples.doubt_of_reweighting()?;
        if unmixed.is_none() {
            break;
        }
    }
    density.doubts.extend(unmixed);
    Ok(density)
}
