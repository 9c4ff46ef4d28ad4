//! A run that can be stored and taken further, and the rule that ends it.

use ladderlift_tempering::{Fault, Generator};
use serde::{Deserialize, Serialize};

use super::densities::{Densities, Target};
use super::ensembles::Ensembles;
use super::record::Table;
use super::search::search;
use super::summary::Posterior;

const SHORTEST_ROUND: u64 = 48;
/// A search for peaks gets this part of the calls so far, whenever they have doubled.
const SEARCH_SHARE: f64 = 0.05;
/// A run without a budget goes on while τ is above so many draws, or while it has doubts,
const WANTED_TAU: f64 = 5.0;
/// but to at most so many times the length that it would need without them.
const PATIENCE: u64 = 16;

/// When a run ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub(super) draws: usize,
    pub(super) calls: Option<u64>,
    pub(super) error: Option<f64>,
}

impl Goal {
    /// About the calls that an easy posterior would take. The tuning's effort is a part of that.
    pub(super) fn expected_calls(self, chains: usize) -> f64 {
        let unbounded = match self.error {
            Some(error) => 100.0 / (error * error),
            None if self.calls.is_some() => f64::INFINITY,
            None => 10.0 * chains as f64 * self.draws as f64,
        };
        unbounded.max(1e4).min(self.calls.unwrap_or(u64::MAX) as f64)
    }
}

/// All that a run needs to go on. It is [`Serialize`], and its form changes only with [`Run::FORMAT`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    pub(super) names: Vec<String>,
    pub(super) ensembles: Ensembles,
    pub(super) rng: Generator,
    pub(super) calls: u64,
    /// The calls at the end of the last search for peaks; none if that was cut short.
    pub(super) searched_at: Option<u64>,
}

impl Run {
    /// The version of the stored form.
    pub const FORMAT: u32 = 1;

    pub(super) fn target<'a>(&self, densities: &'a dyn Densities, budget: u64) -> Target<'a> {
        Target { densities, dimensions: self.names.len(), calls: self.calls, budget }
    }

    /// Fails unless the densities at the latest draws are what they were.
    pub(super) fn recognise(&self, target: &mut Target<'_>) -> Result<(), Fault> {
        let walkers = &self.ensembles.coldest().walkers;
        let points = Vec::from_iter(walkers.iter().flat_map(|own| &own.point).copied());
        let compare = |name: &str, found: Vec<f64>, stored: Vec<f64>| {
            let differ =
                |(found, stored): &(f64, f64)| (found - stored).abs() > 1e-5 * (1.0 + stored.abs());
            found.into_iter().zip(stored).find(differ).map_or(Ok(()), |(found, stored)| {
                Err(Fault::new(format!(
                    "the {name} is not that of this run: it gives {found} where it gave {stored}"
                )))
            })
        };
        let (priors, likelihoods) =
            walkers.iter().map(|own| (own.log_prior, own.log_likelihood)).unzip();
        compare("log-prior", target.log_prior(&points)?, priors)?;
        compare("log-likelihood", target.log_likelihood(&points)?, likelihoods)
    }

    fn posterior(&self, goal: Goal) -> Posterior {
        let mut found = Posterior::new(&self.ensembles, &self.names, goal.draws, self.calls);
        if self.searched_at.is_none() {
            found.doubts.push(
                "the budget left no room to search for narrow peaks; allow more calls".into(),
            );
        }
        found
    }

    fn search_if_due(&mut self, target: &mut Target<'_>) -> Result<(), Fault> {
        if self
            .searched_at
            .is_none_or(|calls| target.calls >= 2 * calls && target.calls_left(0.7) > 0)
        {
            let (calls, is_first) =
                ((SEARCH_SHARE * target.calls as f64) as usize, self.searched_at.is_none());
            let peaks = search(&self.ensembles.rungs, calls, is_first, target, &mut self.rng)?;
            self.searched_at = peaks.is_some().then_some(target.calls);
            self.ensembles.add_peaks(peaks.unwrap_or_default());
        }
        Ok(())
    }

    /// Samples in rounds that double, until the `goal` is reached.
    pub(super) fn pursue(
        &mut self,
        goal: Goal,
        target: &mut Target<'_>,
    ) -> Result<Posterior, Fault> {
        let is_open_ended = goal.calls.is_none() && goal.error.is_none();
        let shortest = if is_open_ended { Table::iterations_for(goal.draws) as u64 } else { 0 };
        let (mut longest, mut enough) = (None, shortest);
        loop {
            self.ensembles.learn();
            self.search_if_due(target)?;
            let done = self.ensembles.record.iterations;
            let mut length = done.max(SHORTEST_ROUND);
            if enough > done && enough - done < 2 * length {
                length = (enough - done).max(SHORTEST_ROUND / 2);
            }
            // A last round is drawn out to the end of the budget, so that no fit is wasted on a short one.
            if target.calls_left(1.0) as u64 / self.ensembles.iteration_cost() < length + length / 2
            {
                length *= 3;
            }
            self.ensembles.run_round(length, goal.draws, target, &mut self.rng)?;
            self.calls = target.calls;
            let is_spent = (target.calls_left(1.0) as u64) < self.ensembles.iteration_cost();
            // A revision discards the record, so the budget must allow for one that is as long.
            if target.calls_left(1.0) as u64 / self.ensembles.iteration_cost()
                > self.ensembles.record.iterations
            {
                self.ensembles.revise();
            }

            let done = self.ensembles.record.iterations;
            let is_reached = match goal.error {
                Some(wanted) => {
                    let error = self.ensembles.evidence().error;
                    let needed = 1.1 * done as f64 * (error / wanted).powi(2);
                    enough = if error > wanted { needed as u64 } else { 0 };
                    // Rungs that never overlap give no error, and must not keep the run going.
                    done > 0 && (error <= wanted || error.is_nan())
                }
                None => {
                    is_open_ended
                        && done >= shortest
                        && self.ensembles.record.draws.counted().len() >= goal.draws
                }
            };
            if is_spent || is_reached {
                let mut found = self.posterior(goal);
                let is_thin = is_open_ended && found.times.iter().any(|&tau| tau > WANTED_TAU);
                let longest = *longest.get_or_insert(PATIENCE * done.max(2 * SHORTEST_ROUND));
                if is_spent || done >= longest || (found.doubts.is_empty() && !is_thin) {
                    let missed = goal.error.filter(|&wanted| found.log_evidence_error > wanted);
                    found.doubts.extend(missed.map(|wanted| {
                        format!("the budget ran out before the error of ln Z fell to {wanted}; allow more calls")
                    }));
                    return Ok(found);
                }
            }
        }
    }
}
