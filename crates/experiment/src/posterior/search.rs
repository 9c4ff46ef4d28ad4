//! The search for peaks that tempering passes by.
//!
//! A narrow spike on a broad slab makes a first-order transition: at no β do the draws lie between
//! the two. But a climb to the top of the slab ends in the spike, and a jump can then lead there.
//! A narrow mode apart from the rest is as rare on the hot rungs, and a climb from one visit finds it.

use std::slice;

use ladderlift_tempering::{Fault, Generator};
use serde::{Deserialize, Serialize};

use super::climb::{Climber, climb};
use super::densities::CountedDensities;
use super::mixture::{Responsibilities, StudentMixture};
use super::proposals::Proposals;
use super::rung::{Rung, Step, advance};
use super::walker::{Walker, evenly, quantiles};

/// The most climbs from the posterior. Three times as many start from hotter rungs, and mostly end early.
const MOST_CLIMBS: usize = 16;
/// A point is new if the posterior exceeds its proposals by so much more than at a typical draw, in ln,
/// and by the second number more for each dimension.
const SURPRISE: [f64; 2] = [3.5, 0.25];
/// One search weighs at most so many peaks.
const MOST_PEAKS: usize = 4;
/// A peak is dropped if its mass is lower than that of the draws by this much in ln, and 1 for each dimension.
const NEGLIGIBLE: f64 = 12.0;
/// A peak with this part of the draws' mass is notable.
const NOTABLE_MASS: f64 = 0.1;
/// A peak's width is found by halving at most so often, with so many points each time.
const NARROWINGS: usize = 24;
const PROBES: usize = 12;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Peak {
    pub(super) mixture: StudentMixture,
    /// Points within it.
    pub(super) walkers: Vec<Walker>,
    /// A rough ln of its mass, over that of the draws before it was found.
    pub(super) log_mass: f64,
}

impl Peak {
    /// Whether the draws would be clearly wrong without it.
    pub(super) fn is_notable(&self) -> bool {
        self.log_mass > libm::log(NOTABLE_MASS)
    }
}

/// ln of a rung's density over a mixture's. Where the mixture fits, that is the mass that it covers.
fn log_ratio(
    walker: &Walker,
    beta: f64,
    mixture: &StudentMixture,
    shares: &mut Responsibilities,
) -> f64 {
    walker.log_prior + beta * walker.log_likelihood - mixture.log_density(&walker.point, shares)
}

fn log_mass<'a>(
    walkers: impl IntoIterator<Item = &'a Walker>,
    beta: f64,
    mixture: &StudentMixture,
) -> f64 {
    let mut shares = Responsibilities::default();
    quantiles(walkers.into_iter().map(|own| log_ratio(own, beta, mixture, &mut shares)), [0.5])[0]
}

fn typical_log_mass(rung: &Rung) -> f64 {
    let Proposals { mixture, past, .. } = &rung.proposals;
    log_mass(past.iter().step_by(past.len().div_ceil(128)), rung.beta, mixture)
}

/// So many past points, each with its rung, that the next colder rung's proposals expect the least.
fn strangest(rungs: &[Rung], count: usize) -> Vec<(&Walker, &Rung)> {
    let (mut shares, mut all) = (Responsibilities::default(), Vec::new());
    for pair in rungs.windows(2) {
        let (beta, mixture, usual) =
            (pair[1].beta, &pair[1].proposals.mixture, typical_log_mass(&pair[1]));
        let surprise = |own| (log_ratio(own, beta, mixture, &mut shares) - usual, own, &pair[1]);
        all.extend(pair[0].proposals.past.iter().map(surprise));
    }
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    all.dedup_by_key(|own| own.0);
    all.into_iter().take(count).map(|own| (own.1, own.2)).collect()
}

/// Walkers at β = 1 that have spread out from a `summit`. None once they `are_known` to the proposals.
fn surroundings(
    summit: &Climber,
    [count, steps]: [usize; 2],
    are_known: impl Fn(&[Walker]) -> bool,
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<Option<Rung>, Fault> {
    let (top, dimensions) = (&summit.walker, target.dimensions);
    let mut shape = summit.shape.clone();
    shape.centre.clone_from(&top.point);
    let mut inside = vec![top.clone()];
    // In a normal peak the typical point lies d/2 below the top.
    for _ in 0..NARROWINGS {
        let mut points = top.point.repeat(PROBES);
        points.chunks_mut(dimensions).for_each(|point| shape.shake(point, 1.0, rng));
        let lowest = top.log_posterior() - dimensions as f64;
        let found = target.walkers_at(&points)?.into_iter().flatten();
        let near = Vec::from_iter(found.filter(|own| own.log_posterior() > lowest));
        if 4 * near.len() >= PROBES {
            inside.extend(near);
            break;
        }
        shape = shape.widened(0.5);
    }
    let proposals = Proposals::from_mixture(StudentMixture::new(vec![(1.0, shape)]), &inside);
    let mut rung = Rung { beta: 1.0, walkers: evenly(&inside, count), proposals };
    for step in 1..=steps {
        advance(slice::from_mut(&mut rung), Step::Tempered, target, rng)?;
        rung.proposals.moves.adapt();
        if are_known(&rung.walkers) {
            return Ok(None);
        }
        if step % (steps / 4) == 0 {
            rung.learn_from_walkers();
        }
    }
    Ok(Some(rung))
}

/// The peaks that the last rung does not know of. None if the budget is too small to tell.
///
/// The climbs take about so many `calls`, but at least one starts from the posterior if it is the `first` search.
pub(super) fn search(
    rungs: &[Rung],
    calls: usize,
    is_first: bool,
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<Option<Vec<Peak>>, Fault> {
    let (dimensions, coldest) = (target.dimensions, &rungs[rungs.len() - 1]);
    let (cost, mut shares) = (Climber::cost(dimensions), Responsibilities::default());
    let cold = (calls / cost).clamp(usize::from(is_first), MOST_CLIMBS);
    let Some(affordable) = (target.calls_left(0.9) / cost).checked_sub(cold) else {
        return Ok(None);
    };
    let hot = (3 * calls / cost).clamp(1, 3 * MOST_CLIMBS).min(affordable);

    let mut known = coldest.proposals.clone();
    let draws = (0..cold).map(|index| (&known.past[index * known.past.len() / cold], coldest));
    let climber = |(index, (walker, rung)): (usize, (&Walker, &Rung))| {
        rung.proposals.mixture.log_density(&walker.point, &mut shares);
        let shape = rung.proposals.mixture.responsible(&shares, rng).clone();
        Climber::new(walker.clone(), shape, f64::from(index >= cold || index % 4 == 3))
    };
    let mut climbers = Vec::from_iter(draws.chain(strangest(rungs, hot)).enumerate().map(climber));
    let usual = typical_log_mass(coldest);
    let surprising = usual + SURPRISE[0] + SURPRISE[1] * dimensions as f64;
    let [lowest] = quantiles(known.past.iter().map(Walker::log_posterior), [0.01]);
    let mut is_new =
        |own: &Walker, known: &StudentMixture| log_ratio(own, 1.0, known, &mut shares) > surprising;
    let has_arrived = |index: usize, own: &Walker| {
        index >= cold && own.log_posterior() > lowest && !is_new(own, &known.mixture)
    };
    climb(&mut climbers, has_arrived, target, rng)?;
    climbers.sort_by(|a, b| b.walker.log_posterior().total_cmp(&a.walker.log_posterior()));

    let (mut peaks, mut tries) = (Vec::new(), 0..MOST_PEAKS);
    for summit in climbers.iter().filter(|own| own.walker.log_posterior() > lowest) {
        if !is_new(&summit.walker, &known.mixture) || tries.next().is_none() {
            continue;
        }
        let size = [(8 * dimensions).max(48), 4 * (2 + dimensions / 3).min(16)];
        if target.calls_left(0.9) < size[0] * size[1] + NARROWINGS * PROBES {
            return Ok(None);
        }
        let are_known = |walkers: &[Walker]| log_mass(walkers, 1.0, &known.mixture) <= surprising;
        let found = surroundings(summit, size, are_known, target, rng)?;
        let Some(Rung { walkers, proposals, .. }) = found else { continue };
        let own = log_mass(&walkers, 1.0, &proposals.mixture) - usual;
        known.add_peak(&proposals.mixture, own, 1.0);
        if own > -(NEGLIGIBLE + dimensions as f64) {
            peaks.push(Peak { mixture: proposals.mixture, walkers, log_mass: own });
        }
    }
    Ok(Some(peaks))
}
