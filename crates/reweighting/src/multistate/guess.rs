//! Where the solver starts. It guesses best if the samples come state by state, and never depends on that.

use nalgebra::DVector;

use super::equations::Equations;
use super::matrix::Thinned;
use crate::{Error, newton};

/// A rehearsal on few samples is cheap, so it takes the many steps that a poor start needs.
const THINNING: usize = 32;
const FEWEST_KEPT: usize = 16;
const MOST_REHEARSED: usize = 200;

/// At most so many of each state's samples as `wanted` says, evenly spread.
fn kept(counts: &DVector<f64>, wanted: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
    let of_state = |first: &mut usize, count: usize| {
        let (start, kept) = (std::mem::replace(first, *first + count), wanted(count).min(count));
        Some(Vec::from_iter((0..kept).map(|at| start + at * count / kept)))
    };
    counts.iter().map(|&count| count as usize).scan(0, of_state).collect()
}

/// Each state's free energy differs from the last one's by about the median work between them.
fn by_neighbours(Equations { potentials, sampled, counts, .. }: Equations<'_>) -> Vec<f64> {
    let (mut free_energies, kept) = (vec![0.0], kept(counts, |_| FEWEST_KEPT));
    for (pair, kept) in sampled.windows(2).zip(kept.windows(2)) {
        let work = |&sample: &usize| {
            let (mut from, mut to) = ([0.0], [0.0]);
            potentials.read(pair[0], sample, &mut from);
            potentials.read(pair[1], sample, &mut to);
            Some(to[0] - from[0]).filter(|work| work.is_finite())
        };
        let mut works = Vec::from_iter(kept.iter().flatten().filter_map(work));
        works.sort_by(f64::total_cmp);
        let median = works
            .get(works.len() / 2)
            .map_or(0.0, |upper| 0.5 * (upper + works[(works.len() - 1) / 2]));
        free_energies.push(free_energies[free_energies.len() - 1] + median);
    }
    free_energies
}

/// ln N_k + f_k of the sampled states: by the `given` free energies, unless our own guess is better.
pub(super) fn log_weights(equations: Equations<'_>, given: &[f64]) -> Result<DVector<f64>, Error> {
    let weighted = |own: Vec<f64>| DVector::from(own) + equations.counts.map(libm::log);
    let mut best = weighted(by_neighbours(equations));
    if !given.is_empty() {
        let given = weighted(equations.sampled.iter().map(|&state| given[state]).collect());
        if equations.at(given.clone())?.objective <= equations.at(best.clone())?.objective {
            best = given;
        }
    }
    rehearsed(equations, best)
}

/// The solution of a thinned problem, if that is much smaller and has one, and else the `start`.
fn rehearsed(equations: Equations<'_>, start: DVector<f64>) -> Result<DVector<f64>, Error> {
    let kept = kept(equations.counts, |count| FEWEST_KEPT.max(count / THINNING));
    let thinned = Thinned { whole: equations.potentials, kept: kept.concat() };
    if 8 * thinned.kept.len() > equations.potentials.samples() {
        return Ok(start);
    }
    let fewer = DVector::from_iterator(kept.len(), kept.iter().map(|own| own.len() as f64));
    let losses = equations.counts.component_div(&fewer).map(libm::log);
    let smaller = Equations { potentials: &thinned, counts: &fewer, ..equations };
    let (found, doubt) = newton::minimise(smaller.at(&start - &losses)?, MOST_REHEARSED)?;
    Ok(if doubt.is_none() { found.log_weights + losses } else { start })
}
