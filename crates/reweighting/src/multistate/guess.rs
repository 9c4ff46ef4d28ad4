//! Where the solver starts. It guesses best if the samples come state by state, and never depends on that.

use nalgebra::DVector;

use crate::multistate::descent::{Point, descend};
use crate::multistate::error::Error;
use crate::multistate::matrix::{Matrix, Thinned};
use crate::multistate::mixture::Mixture;
use crate::multistate::walk::Stop;

/// A rehearsal on few samples is cheap, so it takes the many steps that a poor start needs.
const THINNING: usize = 32;
const FEWEST_KEPT: usize = 16;
const MOST_REHEARSED: usize = 200;

/// At most so many of each state's samples as `wanted` says, evenly spread.
fn kept(counts: &[usize], wanted: impl Fn(usize) -> usize) -> Vec<Vec<usize>> {
    let of_state = |first: &mut usize, &count: &usize| {
        let (start, kept) = (std::mem::replace(first, *first + count), wanted(count).min(count));
        Some(Vec::from_iter((0..kept).map(|at| start + at * count / kept)))
    };
    counts.iter().scan(0, of_state).collect()
}

/// Each state's free energy differs from the last one's by about the median work between them.
fn by_neighbours(potentials: &dyn Matrix, sampled: &[usize], counts: &[usize]) -> Vec<f64> {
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

/// ln N_k + f_k of the `sampled` states, which have these `counts`: by the `given` free energies, unless our own guess is better.
pub(crate) fn log_weights(
    potentials: &dyn Matrix,
    sampled: &[usize],
    counts: &[usize],
    given: &[f64],
    stop: Stop<'_>,
) -> Result<Vec<f64>, Error> {
    let sizes = DVector::from_iterator(counts.len(), counts.iter().map(|&count| count as f64));
    let weighted = |own: Vec<f64>| {
        Vec::from_iter(own.iter().zip(&sizes).map(|(own, &size)| own + libm::log(size)))
    };
    let own = weighted(by_neighbours(potentials, sampled, counts));
    if given.is_empty() {
        return Ok(own);
    }
    let given = weighted(sampled.iter().map(|&state| given[state]).collect());
    let objective = |log_weights: &[f64]| {
        Point::at(Mixture { potentials, sampled, log_weights }, &sizes, stop)
            .map(|point| point.objective)
    };
    Ok(if objective(&given)? <= objective(&own)? { given } else { own })
}

/// The log-weights that solve a thinned problem from the `start`, if that is much smaller and has a solution.
pub(crate) fn rehearsed(
    start: Mixture<'_>,
    counts: &[usize],
    stop: Stop<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let kept = kept(counts, |count| FEWEST_KEPT.max(count / THINNING));
    let thinned = Thinned { whole: start.potentials, kept: kept.concat() };
    if 8 * thinned.samples() > start.potentials.samples() {
        return Ok(None);
    }
    let fewer = DVector::from_iterator(kept.len(), kept.iter().map(|own| own.len() as f64));
    let losses =
        DVector::from_fn(kept.len(), |state, _| libm::log(counts[state] as f64 / fewer[state]));
    let log_weights = DVector::from_column_slice(start.log_weights) - &losses;
    let smaller = Mixture { potentials: &thinned, log_weights: log_weights.as_slice(), ..start };
    let (point, _) = descend(smaller, &fewer, MOST_REHEARSED, stop)?;
    Ok(point.residual(&fewer).is_none().then(|| (point.log_weights + losses).as_slice().into()))
}
