//! Builds the ladder in one pass, by sequential Monte Carlo from the prior to the posterior.
//!
//! Each new β keeps the same effective share of the walkers. They are then resampled and moved, and
//! leave that rung its first proposals.

use std::slice;

use ladderlift_tempering::{Fault, Generator};

use super::densities::{CountedDensities, FLOOR};
use super::ladder::{MOST_RUNGS, bisect, normalised};
use super::rung::{Rung, Step, advance};
use super::walker::{Walker, resampled};

/// At this effective share, neighbours accept about half of their swaps.
const EFFECTIVE_SHARE: f64 = 0.4;
/// The prior is drawn from until so many points rise above the lowest likelihood, in at most so many batches.
const FOOTHOLD: (usize, usize) = (8, 32);
/// The shares of the budget within which it seeks a foothold, moves with care, and moves at all.
const SHARES: [f64; 3] = [0.2, 0.6, 0.75];
/// The walkers are so few that the budget would pay for this many further steps.
const STEPS_IN_RESERVE: usize = 16;

fn with_likelihoods(
    walkers: &[Walker],
    target: &mut CountedDensities<'_>,
) -> Result<Vec<Walker>, Fault> {
    let points = Vec::from_iter(walkers.iter().flat_map(|own| &own.point).copied());
    let found = walkers.iter().zip(target.log_likelihood(&points)?);
    Ok(found.map(|(own, log_likelihood)| Walker { log_likelihood, ..own.clone() }).collect())
}

/// Draws from the prior with their likelihoods: more of them, if it forbids most. The last resort is the `start`.
fn foothold(
    prior: &mut Rung,
    start: &[Walker],
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<Vec<Walker>, Fault> {
    let (count, mut all) = (prior.walkers.len(), with_likelihoods(&prior.walkers, target)?);
    let is_enough = |all: &[Walker]| {
        let lowest = all.iter().map(|own| own.log_likelihood).fold(f64::INFINITY, f64::min);
        all.iter().filter(|own| own.log_likelihood > lowest).count() >= FOOTHOLD.0
    };
    while !is_enough(&all)
        && all.len() < FOOTHOLD.1 * count
        && target.calls_left(SHARES[0]) >= count
    {
        for _ in 0..4 {
            advance(slice::from_mut(prior), Step::OfPrior(None), target, rng)?;
        }
        all.extend(with_likelihoods(&prior.walkers, target)?);
    }
    prior.walkers = all[..count].into();
    prior.proposals.past = prior.walkers.iter().cloned().collect();
    if !is_enough(&all) {
        all.extend(with_likelihoods(&start[..start.len().min(count)], target)?);
    }
    match all.iter().any(|own| own.log_likelihood > FLOOR) {
        true => Ok(all),
        false => Err(Fault::new(format!(
            "the likelihood forbids all {} draws from the prior that were tried; narrow the prior to the region that it allows, or allow more calls",
            all.len()
        ))),
    }
}

fn weights(walkers: &[Walker], rise: f64) -> Vec<f64> {
    normalised(walkers.iter().map(|own| rise * own.log_likelihood))
}

fn next_beta(walkers: &[Walker], beta: f64) -> f64 {
    let is_near = |rise: f64| {
        let squares: f64 = weights(walkers, rise).iter().map(|weight| weight * weight).sum();
        squares * walkers.len() as f64 * EFFECTIVE_SHARE < 1.0
    };
    if is_near(1.0 - beta) { 1.0 } else { (beta + bisect(1.0 - beta, is_near)).max(beta.next_up()) }
}

/// The rungs from this `prior` to β = 1. If the budget runs short, the walkers dwindle to the `fewest`,
/// and in the end the last step is a long one.
pub(super) fn anneal(
    mut prior: Rung,
    start: &[Walker],
    fewest: usize,
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<Vec<Rung>, Fault> {
    let (mut count, most_steps) = (prior.walkers.len(), (10 + 3 * target.dimensions).min(60));
    let mut walkers = foothold(&mut prior, start, target, rng)?;
    let mut rungs = vec![prior];
    while let Some(last) = rungs.last().filter(|last| last.beta < 1.0) {
        if rungs.len() == MOST_RUNGS {
            return Err(Fault::new(format!(
                "{MOST_RUNGS} rungs reach only β = {:.2e}: the likelihood has no bound, or is too narrow for this prior",
                last.beta
            )));
        }
        count = count.min(target.calls_left(SHARES[1]) / STEPS_IN_RESERVE).max(fewest);
        let can_move = target.calls_left(SHARES[2]) >= count;
        let beta = if can_move { next_beta(&walkers, last.beta) } else { 1.0 };
        let chosen = resampled(&walkers, &weights(&walkers, beta - last.beta), count);
        let mut rung = Rung { beta, walkers: chosen, proposals: last.proposals.clone() };
        let (mut worth, mut met) = (0.0, Vec::new());
        for step in 1..=most_steps {
            if worth >= 1.0 || target.calls_left(SHARES[if step == 1 { 2 } else { 1 }]) < count {
                break;
            }
            worth += advance(slice::from_mut(&mut rung), Step::Tempered, target, rng)?;
            rung.proposals.moves.adapt();
            // The points after the last two steps make the past.
            rung.proposals.past = met.iter().chain(&rung.walkers).cloned().collect();
            met.clone_from(&rung.walkers);
            if step.is_power_of_two() && worth < 0.25 * step as f64 {
                rung.proposals.refit();
            }
        }
        if met.is_empty() {
            rung.proposals.past = rung.walkers.iter().cloned().collect();
        }
        rung.proposals.refit();
        walkers = rung.walkers.clone();
        rungs.push(rung);
    }
    Ok(rungs)
}
