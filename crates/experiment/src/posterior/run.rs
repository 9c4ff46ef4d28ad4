//! A run that can be stored and taken further.

use ladderlift_tempering::{Fault, Generator};
use serde::{Deserialize, Serialize};

use super::densities::{CountedDensities, Densities};
use super::ensembles::Ensembles;
use super::goal::Goal;
use super::search::search;
use super::summary::Posterior;

const SHORTEST_ROUND: u64 = 48;
/// A search for peaks gets this part of the calls so far, whenever they have doubled.
const SEARCH_SHARE: f64 = 0.05;

/// All that a run needs to go on. It can be stored, and carries the version of its form.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    pub(super) format: u32,
    pub(super) names: Vec<String>,
    pub(super) ensembles: Ensembles,
    pub(super) rng: Generator,
    pub(super) calls: u64,
    /// The calls at the end of the last search for peaks; none if that was cut short.
    pub(super) searched_at: Option<u64>,
}

impl Run {
    pub(super) const FORMAT: u32 = 1;

    pub(super) fn target<'a>(
        &self,
        densities: &'a dyn Densities,
        budget: u64,
    ) -> CountedDensities<'a> {
        CountedDensities { densities, dimensions: self.names.len(), calls: self.calls, budget }
    }

    /// Fails unless the densities at the latest draws are what they were.
    pub(super) fn recognise(&self, target: &mut CountedDensities<'_>) -> Result<(), Fault> {
        if self.format > Self::FORMAT {
            return Err(Fault::new(format!(
                "this run was stored in format {}; upgrade ladderlift to extend it",
                self.format
            )));
        }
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
        if let Some(wanted) = goal.error.filter(|&wanted| found.log_evidence_error > wanted) {
            found
                .doubts
                .push(format!("the error of ln Z did not fall to {wanted}; allow more calls"));
        }
        found
    }

    fn search_if_due(&mut self, target: &mut CountedDensities<'_>) -> Result<(), Fault> {
        let is_due = |calls| target.calls >= 2 * calls && target.calls_left(0.7) > 0;
        if self.searched_at.is_none_or(is_due) {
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
        target: &mut CountedDensities<'_>,
    ) -> Result<Posterior, Fault> {
        let mut longest = None;
        loop {
            self.calls = target.calls;
            let (done, needed) =
                (self.ensembles.record.iterations, goal.iterations(&self.ensembles));
            longest = longest.or(needed.map(|needed| goal.patience(needed, &self.ensembles)));
            if self.affordable(target) == 0 || longest.is_some_and(|longest| done >= longest) {
                return Ok(self.posterior(goal));
            }
            let reached = needed.filter(|&needed| done >= needed).map(|_| self.posterior(goal));
            if let Some(found) = reached.filter(|found| goal.accepts(found)) {
                return Ok(found);
            }
            self.ensembles.learn();
            self.search_if_due(target)?;
            let length = self.round_length(needed, target);
            self.ensembles.run_round(length, goal.draws, target, &mut self.rng)?;
            // A revision discards the record, so the budget must allow for one that is as long.
            if self.affordable(target) > self.ensembles.record.iterations {
                self.ensembles.revise();
            }
        }
    }

    /// The iterations that the budget is sure to pay for.
    fn affordable(&self, target: &CountedDensities<'_>) -> u64 {
        target.calls_left(1.0) as u64 / self.ensembles.iteration_cost()
    }

    /// A round is as long as the record. One near the goal stops short of it, since that is only an estimate.
    /// One near the end of the budget goes on to it, so that no fit is wasted.
    fn round_length(&self, needed: Option<u64>, target: &CountedDensities<'_>) -> u64 {
        let done = self.ensembles.record.iterations;
        let usual = done.max(SHORTEST_ROUND);
        match needed.and_then(|needed| needed.checked_sub(done)) {
            Some(left) if left > 0 && left < usual * 3 / 2 => {
                (left * 3 / 4).max(SHORTEST_ROUND / 2)
            }
            // Only doubts are left, and a short run often has them by chance.
            Some(0) => usual / 2,
            _ if self.affordable(target) < usual + usual / 2 => 3 * usual,
            _ => usual,
        }
    }
}
