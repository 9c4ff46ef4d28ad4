//! What all searches share: rounds of sampling, between which a search can be stored.

use std::ops::RangeInclusive;

use ladderlift_sampling::{Case, Control, Error, Group, Job, Observer, Outcome, Schedule, run};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Engine, Fault, Ladder};

use crate::overlap::Gap;

/// A caller may allow any number of rounds, to mean that there is no limit.
const MOST_ROUNDS_COUNTED: usize = 10_000;

/// A search for one ladder's weights.
pub trait WeightSearch {
    /// Goes on to the end of the pilot or of the round under way, unless `control` stops it.
    fn run_round(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error>;

    /// Whether the last round met the tolerance.
    fn converged(&self) -> bool;

    /// Whether it has converged, its rounds have run out, or its rungs are hopelessly few.
    fn is_finished(&self) -> bool;

    /// The steps left, summed over chains: if it converges as soon as it can, and if it never does.
    fn steps_left(&self) -> RangeInclusive<f64>;

    /// Where a pilot has shown that rungs do not overlap.
    fn gaps(&self) -> &[Gap] {
        &[]
    }

    /// Goes on until it is finished or `control` stops it.
    fn run(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        while !self.is_finished() {
            if self.run_round(engine, control)? == Outcome::Stopped {
                return Ok(Outcome::Stopped);
            }
        }
        Ok(Outcome::Finished)
    }
}

pub(crate) fn ladder(betas: &[f64], weights: &[f64]) -> Result<Ladder, Fault> {
    Ladder::new(betas.into(), weights.into()).map_err(|error| Fault::new(error.to_string()))
}

/// IMGS under these `weights`. Without any, each chain stays on its rung.
pub(crate) fn case_on(betas: &[f64], weights: Option<&[f64]>) -> Result<Case, Fault> {
    let family = Family::named(if weights.is_some() { "imgs" } else { "fixed" });
    let kernel = family.expect("both kernels are registered").kernel(Delta::ONE);
    let ladder = ladder(betas, weights.unwrap_or(&vec![0.0; betas.len()]))?;
    Ok(Case::new(format!("weights of {} rungs", betas.len()), ladder, kernel))
}

/// Takes the `groups` of a case through a schedule, each with one of the `observers`.
pub(crate) fn run_groups(
    engine: &dyn Engine,
    (case, schedule): (Case, Schedule),
    groups: &mut Vec<Group>,
    observers: impl IntoIterator<Item: Observer>,
    control: &dyn Control,
) -> Result<Outcome, Error> {
    let job = |(group, observer)| Job::new(&case, group, observer);
    let mut jobs = Vec::from_iter(groups.drain(..).zip(observers).map(job));
    let outcome = run(engine, &schedule, &mut jobs, control);
    groups.extend(jobs.into_iter().map(|job| job.group));
    outcome
}

/// The steps left to the `groups`, which are part of the way through the first of these `rounds`.
///
/// The first `certain` of them will run, and the others may.
pub(crate) fn steps_left(
    groups: &[Group],
    steps: u64,
    rounds: impl Iterator<Item = Schedule>,
    certain: usize,
) -> RangeInclusive<f64> {
    let rounds = Vec::from_iter(rounds.take(MOST_ROUNDS_COUNTED));
    let left_in = |rounds: &[Schedule]| {
        let length: f64 = rounds.iter().map(|round| round.length() as f64).sum();
        let left = |group: &Group| {
            group.positions().len() as f64 * (length - group.done() as f64).max(0.0)
        };
        steps as f64 * groups.iter().map(left).sum::<f64>()
    };
    left_in(&rounds[..certain.min(rounds.len())])..=left_in(&rounds)
}
