//! From draws of the prior to draws of the posterior.

use ladderlift_sampling::Seed;
use ladderlift_tempering::Fault;

use super::annealing::anneal;
use super::densities::{CountedDensities, Densities};
use super::ensembles::{Ensembles, past_length};
use super::goal::Goal;
use super::prior;
use super::run::Run;
use super::summary::Posterior;

const FEWEST_CHAINS: usize = 16;
/// A smaller budget, for each chain, cannot even pay for the tuning.
const FEWEST_CALLS: u64 = 100;
/// Fewer walkers lose modes in the annealing.
const FEWEST_WALKERS: usize = 512;

/// How long to sample a posterior.
#[derive(Clone, Debug)]
pub struct Sampler {
    /// The draws of each chain, which lie further apart if the chains mix slowly.
    ///
    /// With `calls` or `error`, it is only the most that are kept.
    pub draws: u64,
    /// A budget of points at which the likelihood is evaluated. It is never overrun.
    pub calls: Option<u64>,
    /// The run ends once the standard error of ln Z is at most this, or else with its budget.
    pub error: Option<f64>,
    /// Independent ensembles, each of which gives one chain; fewer than 16 are taken as 16.
    pub chains: usize,
    /// The steps between two swaps.
    pub steps: u64,
    pub seed: u64,
    /// What messages call the coordinates.
    pub names: Option<Vec<String>>,
}

impl Default for Sampler {
    fn default() -> Self {
        let chains = FEWEST_CHAINS;
        Self { draws: 2000, calls: None, error: None, chains, steps: 1, seed: 0, names: None }
    }
}

impl Sampler {
    /// Samples the posterior of these `densities`. `start` has some draws from the prior.
    ///
    /// The [`Run`] is what [`extend`](Self::extend) needs to go on.
    pub fn run(
        &self,
        densities: &dyn Densities,
        start: &[Vec<f64>],
    ) -> Result<(Posterior, Run), Fault> {
        let chains = self.chains.max(FEWEST_CHAINS);
        let budget = self.budget(chains)?;
        let mut run = self.tune(densities, start, chains, budget)?;
        let found = run.pursue(self.goal(), &mut run.target(densities, budget))?;
        Ok((found, run))
    }

    /// Takes a `run` of the same `densities` further. The budget is for the further calls alone.
    ///
    /// The run keeps its own chains, steps, names and random numbers.
    pub fn extend(&self, run: &mut Run, densities: &dyn Densities) -> Result<Posterior, Fault> {
        let budget = self.budget(run.ensembles.chains())?;
        let mut target = run.target(densities, run.calls.saturating_add(budget));
        run.recognise(&mut target)?;
        run.pursue(self.goal(), &mut target)
    }

    fn goal(&self) -> Goal {
        Goal { draws: self.draws.max(1) as usize, calls: self.calls, error: self.error }
    }

    fn budget(&self, chains: usize) -> Result<u64, Fault> {
        let fewest = FEWEST_CALLS * chains as u64;
        match self.goal() {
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
        chains: usize,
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
        let mut target = CountedDensities { densities, dimensions, calls: 0, budget };
        let mut rng = Seed::new(self.seed).generator();
        // The ladder grows as √d, and the annealing is to take about a third of the calls.
        let each = self.goal().expected_calls(chains) / (36.0 * (dimensions as f64).sqrt());
        let fewest =
            (16 * dimensions).max(FEWEST_WALKERS).min((budget / 40) as usize).max(4 * chains);
        let walkers = (each as usize).min(past_length(dimensions)).max(fewest);

        let start = prior::checked_start(start, &names, &target)?;
        let prior = prior::explore(&start, walkers, &names, &mut target, &mut rng)?;
        let rungs = anneal(prior, &start, 4 * chains, &mut target, &mut rng)?;
        let ensembles = Ensembles::new(rungs, chains, self.steps.max(1));
        let (format, calls) = (Run::FORMAT, target.calls);
        Ok(Run { format, names, ensembles, rng, calls, searched_at: None })
    }
}
