//! The walkers at one β, and Metropolis steps of many rungs at once.

use ladderlift_tempering::{Fault, Generator};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::densities::CountedDensities;
use super::mixture::Responsibilities;
use super::moves::Move;
use super::proposals::Proposals;
use super::walker::Walker;

/// No step changes the log-prior by more, either way. That spares the likelihood absurd points, at
/// which it might overflow.
const LARGEST_CHANGE_OF_PRIOR: f64 = 1000.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Rung {
    pub(super) beta: f64,
    pub(super) walkers: Vec<Walker>,
    pub(super) proposals: Proposals,
}

/// What a step may try.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    /// Any move. It calls the likelihood at most once for each walker.
    Tempered,
    /// This move, or else any, under the prior alone.
    OfPrior(Option<Move>),
}

impl Rung {
    /// Fits the proposals to the walkers as they stand.
    pub(super) fn learn_from_walkers(&mut self) {
        self.proposals.past = self.walkers.iter().cloned().collect();
        self.proposals.refit();
    }
}

/// One step of every walker. It gives the part of an independent draw that this was worth, on average.
pub(super) fn advance(
    rungs: &mut [Rung],
    step: Step,
    target: &mut CountedDensities<'_>,
    rng: &mut Generator,
) -> Result<f64, Fault> {
    let (dimensions, mut shares) = (target.dimensions, Responsibilities::default());
    let (mut points, mut trials) = (Vec::new(), Vec::new());
    for Rung { beta, walkers, proposals } in &*rungs {
        for walker in walkers {
            let kind =
                if let Step::OfPrior(Some(kind)) = step { kind } else { proposals.any_move(rng) };
            let first = points.len();
            points.extend(&walker.point);
            let mut correction = proposals.propose(kind, &mut points[first..], &mut shares, rng);
            if !points[first..].iter().all(|x| x.is_finite()) {
                points[first..].copy_from_slice(&walker.point);
                correction = f64::NEG_INFINITY;
            }
            // The move is accepted if the log-prior plus β times the change in log-likelihood exceeds this.
            let needed = walker.log_prior - correction + libm::log(rng.random());
            trials.push((kind, needed, *beta, walker.log_prior));
        }
    }
    let priors = target.log_prior(&points)?;
    let are_open = Vec::from_iter(trials.iter().zip(&priors).map(|(trial, &prior)| {
        let &(_, needed, beta, before) = trial;
        if beta == 0.0 { prior > needed } else { (prior - before).abs() < LARGEST_CHANGE_OF_PRIOR }
    }));
    let open = points.chunks(dimensions).zip(&are_open).filter(|own| *own.1).flat_map(|own| own.0);
    let mut likelihoods = match step {
        Step::Tempered => target.log_likelihood(&Vec::from_iter(open.copied()))?.into_iter(),
        Step::OfPrior(_) => Vec::new().into_iter(),
    };

    let (mut index, mut worth) = (0, 0.0);
    for Rung { beta, walkers, proposals } in rungs {
        for walker in walkers {
            let ((kind, needed, ..), prior) = (trials[index], priors[index]);
            let likelihood = are_open[index].then(|| likelihoods.next().unwrap_or(0.0));
            let accepted =
                likelihood.filter(|own| prior + *beta * (own - walker.log_likelihood) > needed);
            if let Some(likelihood) = accepted {
                walker.point.copy_from_slice(&points[index * dimensions..][..dimensions]);
                (walker.log_prior, walker.log_likelihood) = (prior, likelihood);
            }
            worth += proposals.moves.count(kind, accepted.is_some());
            index += 1;
        }
    }
    Ok(worth / index as f64)
}
