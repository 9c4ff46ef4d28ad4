//! From the user's few draws to many walkers that fill the prior. It never calls the likelihood.

use std::slice;

use ladderlift_tempering::{Fault, Generator};

use super::densities::CountedDensities;
use super::moves::Move;
use super::proposals::Proposals;
use super::rung::{Rung, Step, advance};
use super::walker::{Walker, evenly, quantiles};

/// The walkers fill the prior once their reach has not grown by this factor for so many rounds.
const SETTLED: (f64, usize) = (1.4, 3);
const MOST_ROUNDS: usize = 200;
/// Under an improper prior their reach grows without end. It is refused at so many times the start's.
const RUNAWAY: f64 = 1e12;

/// How far the bulk of the `walkers` reach along an `axis`: outwards, and inwards towards 0.
fn reach(walkers: &[Walker], axis: usize, left_out: f64) -> [f64; 2] {
    let values = || walkers.iter().map(|own| own.point[axis]);
    let [low, high] = quantiles(values(), [left_out, 1.0 - left_out]);
    let [nearest] = quantiles(values().map(f64::abs), [5.0 * left_out]);
    [high - low, nearest.recip()]
}

/// The user's draws from the prior, if they can serve as such.
pub(super) fn checked_start(
    start: &[Vec<f64>],
    names: &[String],
    target: &CountedDensities<'_>,
) -> Result<Vec<Walker>, Fault> {
    let priors = target.log_prior(&start.concat())?;
    if let Some(row) = priors.iter().position(|prior| prior.is_infinite()) {
        return Err(Fault::new(format!(
            "the prior forbids row {row} of the start, which must be a draw from it"
        )));
    }
    match (0..names.len()).find(|&axis| start.iter().all(|point| point[axis] == start[0][axis])) {
        Some(axis) => Err(Fault::new(format!(
            "the start needs points that differ in {}; give more draws from the prior",
            names[axis]
        ))),
        None => Ok(start.iter().zip(priors).map(|(point, own)| Walker::new(point, own)).collect()),
    }
}

/// The rung at β = 0, with so many walkers.
pub(super) fn explore(
    start: &[Walker],
    count: usize,
    names: &[String],
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<Rung, Fault> {
    let proposals = Proposals::new(&evenly(start, start.len().min(count)))
        .ok_or_else(|| Fault::new("the spread of the start is beyond the range of the numbers"))?;
    let mut rung = Rung { beta: 0.0, walkers: evenly(start, count), proposals };
    let axes = 0..names.len();
    let first = Vec::from_iter(axes.clone().map(|axis| reach(start, axis, 0.0)));
    let (mut records, mut quiet, mut growing) = (vec![[0.0; 2]; names.len()], 0, 0);
    for _ in 0..MOST_ROUNDS {
        let stretches = axes.clone().chain(axes.clone()).map(|axis| Some(Move::Stretch(axis)));
        for kind in stretches.chain([None; 6]) {
            advance(slice::from_mut(&mut rung), Step::OfPrior(kind), target, rng)?;
            rung.proposals.moves.adapt();
        }
        quiet += 1;
        for axis in axes.clone() {
            for (side, now) in reach(&rung.walkers, axis, 0.05).into_iter().enumerate() {
                if now > RUNAWAY * first[axis][side] {
                    return Err(improper(&names[axis]));
                }
                if now > SETTLED.0 * records[axis][side] {
                    (records[axis][side], quiet, growing) = (now, 0, axis);
                }
            }
        }
        if quiet == 0 || quiet == SETTLED.1 {
            rung.learn_from_walkers();
        }
        if quiet == SETTLED.1 {
            return Ok(rung);
        }
    }
    Err(improper(&names[growing]))
}

fn improper(name: &str) -> Fault {
    Fault::new(format!(
        "the prior is improper in {name}: its draws run away from the start without end. Give it bounds or tails that fall, since the evidence needs a prior with a finite integral"
    ))
}
