//! From draws of the prior to draws of the posterior.

use ladderlift_sampling::Seed;
use ladderlift_tempering::Fault;

use super::annealing::anneal;
use super::densities::{Densities, Target};
use super::ensembles::{Ensembles, past_length};
use super::goal::Goal;
use super::prior;
use super::run::Run;
use super::summary::Posterior;
use crate::error::ExperimentError;

const FEWEST_CHAINS: usize = 16;
/// A smaller budget, for each chain, cannot even pay for the tuning.
const FEWEST_CALLS: u64 = 100;
/// Fewer walkers lose modes in the annealing.
const FEWEST_WALKERS: usize = 512;

/// How long to sample a posterior.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sampler {
    goal: Goal,
    chains: usize,
    steps: u64,
    seed: u64,
    names: Option<Vec<String>>,
}

impl Default for Sampler {
    fn default() -> Self {
        let goal = Goal { draws: 2000, calls: None, error: None };
        Self { goal, chains: FEWEST_CHAINS, steps: 1, seed: 0, names: None }
    }
}

fn fault(fault: Fault) -> ExperimentError {
    ladderlift_sampling::Error::from(fault).into()
}

impl Sampler {
    /// 16 chains of 2000 draws, with the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The draws of each chain, which lie further apart if the chains mix slowly.
    ///
    /// With [`calls`](Self::calls) or [`error`](Self::error), it is only the most that are kept.
    pub fn draws(self, draws: u64) -> Self {
        Self { goal: Goal { draws: draws.max(1) as usize, ..self.goal }, ..self }
    }

    /// A budget of points at which the likelihood is evaluated. It is never overrun.
    pub fn calls(self, calls: u64) -> Self {
        Self { goal: Goal { calls: Some(calls), ..self.goal }, ..self }
    }

    /// The run ends once the standard error of ln Z is at most this, or else with its budget.
    pub fn error(self, error: f64) -> Self {
        Self { goal: Goal { error: Some(error), ..self.goal }, ..self }
    }

    /// Independent ensembles, each of which gives one chain; fewer than 16 are taken as 16.
    pub fn chains(self, chains: usize) -> Self {
        Self { chains: chains.max(FEWEST_CHAINS), ..self }
    }

    /// Steps between two swaps; by default one.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: steps.max(1), ..self }
    }

    /// The same seed gives the same draws.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// What messages call the coordinates.
    pub fn names(self, names: Vec<String>) -> Self {
        Self { names: Some(names), ..self }
    }

    /// Samples the posterior of these `densities`. `start` has some draws from the prior.
    pub fn run(
        &self,
        densities: &dyn Densities,
        start: &[Vec<f64>],
    ) -> Result<Posterior, ExperimentError> {
        Ok(self.begin(densities, start)?.0)
    }

    /// Like [`run`](Self::run), but it also gives what [`extend`](Self::extend) needs.
    pub fn begin(
        &self,
        densities: &dyn Densities,
        start: &[Vec<f64>],
    ) -> Result<(Posterior, Run), ExperimentError> {
        let budget = self.budget(self.chains).map_err(fault)?;
        let mut run = self.tune(densities, start, budget).map_err(fault)?;
        let found = run.pursue(self.goal, &mut run.target(densities, budget)).map_err(fault)?;
        Ok((found, run))
    }

    /// Takes a `run` of the same `densities` further. The budget is for the further calls alone.
    ///
    /// The run keeps its own chains, steps, names and random numbers.
    pub fn extend(
        &self,
        run: &mut Run,
        densities: &dyn Densities,
    ) -> Result<Posterior, ExperimentError> {
        let budget = self.budget(run.ensembles.chains()).map_err(fault)?;
        let mut target = run.target(densities, run.calls.saturating_add(budget));
        run.recognise(&mut target).and_then(|()| run.pursue(self.goal, &mut target)).map_err(fault)
    }

    fn budget(&self, chains: usize) -> Result<u64, Fault> {
        let fewest = FEWEST_CALLS * chains as u64;
        match self.goal {
            Goal { error: Some(error), .. } if error.is_nan() || error <= 0.0 => {
                Err(Fault::new(format!("the wanted error must be above 0, not {error}")))
            }
            Goal { calls: Some(calls), .. } if calls < fewest => Err(Fault::new(format!(
                "{chains} chains need at least {fewest} calls, not {calls}"
            ))),
            Goal { calls, .. } => Ok(calls.unwrap_or(u64::MAX)),
        }
    }

    fn tune(
        &self,
        densities: &dyn Densities,
        start: &[Vec<f64>],
        budget: u64,
    ) -> Result<Run, Fault> {
        let dimensions = start.first().map_or(0, Vec::len);
        if dimensions == 0 || start.iter().any(|point| point.len() != dimensions) {
            return Err(Fault::new("the start needs points that have equally many coordinates"));
        }
        let numbered = || (0..dimensions).map(|axis| format!("coordinate {axis}")).collect();
        let names: Vec<String> = self.names.clone().unwrap_or_else(numbered);
        if names.len() != dimensions {
            return Err(Fault::new(format!("{dimensions} coordinates have {} names", names.len())));
        }
        let mut target = Target { densities, dimensions, calls: 0, budget };
        let mut rng = Seed::new(self.seed).generator();
        // The ladder grows as √d, and the annealing is to take about a third of the calls.
        let each = self.goal.expected_calls(self.chains) / (36.0 * (dimensions as f64).sqrt());
        let fewest =
            (16 * dimensions).max(FEWEST_WALKERS).min((budget / 40) as usize).max(4 * self.chains);
        let walkers = (each as usize).min(past_length(dimensions)).max(fewest);

        let start = prior::checked_start(start, &names, &target)?;
        let prior = prior::explore(&start, walkers, &names, &mut target, &mut rng)?;
        let rungs = anneal(prior, &start, 4 * self.chains, &mut target, &mut rng)?;
        let ensembles = Ensembles::new(rungs, self.chains, self.steps);
        Ok(Run {
            format: Run::FORMAT,
            names,
            ensembles,
            rng,
            calls: target.calls,
            searched_at: None,
        })
    }
}
