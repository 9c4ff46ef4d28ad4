//! Weights by the method of Park and Pande (Phys. Rev. E 76, 016703, 2007), refined by iteration.

use ladderlift_sampling::{Case, Control, Error, Group, Job, Outcome, Schedule, Seed, Start, run};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Engine, Fault, Ladder, Scratch};
use serde::{Deserialize, Serialize};

use crate::Round;
use crate::pilot::trapezoid;
use crate::sums::Summing;

/// Of a round over the first. On a ladder too coarse to converge, longer rounds would not help.
pub(crate) const MOST_GROWTH: u64 = 64;

/// How hard to try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Settings {
    /// The number of chains; fewer than two are taken as two.
    pub chains: usize,
    /// Steps between two measurements, and between two rung moves.
    pub steps: u64,
    /// Steps of each chain at a fixed β, of which the first quarter is discarded.
    pub pilot_steps: u64,
    /// Iterations of each chain in the first round. A later round is up to four times the one before.
    pub iterations: u64,
    /// The most rounds after the pilot.
    pub rounds: usize,
    /// Done when no rung's ln(K·occupancy) exceeds this, and no weight's error a quarter of it.
    pub tolerance: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            chains: 64,
            steps: 20,
            pilot_steps: 4000,
            iterations: 1000,
            rounds: 8,
            tolerance: 0.1,
        }
    }
}

/// The search for one ladder's weights. It can be stored between calls of [`run`](Self::run).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ParkPande {
    settings: Settings,
    betas: Vec<f64>,
    groups: Vec<Group>,
    /// For each group, chain and rung, in the round under way.
    sums: Vec<Vec<Vec<f64>>>,
    rounds: Vec<Round>,
}

impl ParkPande {
    /// A search that has not begun.
    pub fn new(
        engine: &dyn Engine,
        betas: Vec<f64>,
        settings: Settings,
        seed: Seed,
    ) -> Result<Self, Error> {
        let chains = settings.chains.max(2);
        let start =
            |members| Group::start(engine, seed, Start::Spread, betas.len(), members, chains);
        let groups = Group::deal(engine, chains).map(start).collect::<Result<_, _>>()?;
        let mut search = Self { settings, betas, groups, sums: Vec::new(), rounds: Vec::new() };
        search.begin_round();
        Ok(search)
    }

    /// The pilot and each round since. The last holds the best weights.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// Whether the last round met the tolerance.
    pub fn converged(&self) -> bool {
        self.rounds.last().is_some_and(|round| round.meets(self.settings.tolerance))
    }

    /// Goes on until the weights converge, the rounds run out or `control` stops it.
    pub fn run(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        while !self.converged() && self.rounds.len() <= self.settings.rounds {
            let iterations = self.next_length();
            if self.sample(engine, iterations, control)? == Outcome::Stopped {
                return Ok(Outcome::Stopped);
            }
            let sums: Vec<&Vec<f64>> = self.sums.iter().flatten().collect();
            let round = match self.rounds.last() {
                Some(last) => Round::after(&last.weights, &sums, iterations),
                None => {
                    let rungs = self.groups.iter().flat_map(Group::positions).map(|at| at.rung);
                    let energies: Vec<_> =
                        rungs.zip(sums.iter().map(|sums| sums[0] / iterations as f64)).collect();
                    Round {
                        iterations,
                        weights: trapezoid(&self.betas, &energies),
                        errors: None,
                        occupancy: None,
                    }
                }
            };
            self.rounds.push(round);
            self.begin_round();
        }
        Ok(Outcome::Finished)
    }

    fn begin_round(&mut self) {
        self.groups.iter_mut().for_each(Group::restart);
        self.sums = self
            .groups
            .iter()
            .map(|group| vec![vec![0.0; self.betas.len()]; group.chains().len()])
            .collect();
    }

    /// The observed iterations of the round under way: enough, if possible, for the error wanted.
    fn next_length(&self) -> u64 {
        match self.rounds.as_slice() {
            [] => (self.settings.pilot_steps * 3 / 4).div_ceil(self.settings.steps.max(1)).max(1),
            [_pilot] => self.settings.iterations.max(1),
            [.., last] => {
                let shortfall = last.largest_error() / (self.settings.tolerance / 4.0);
                let wanted = last.iterations as f64 * (1.5 * shortfall * shortfall).clamp(1.0, 4.0);
                (wanted as u64).min(self.settings.iterations.max(1).saturating_mul(MOST_GROWTH))
            }
        }
    }

    fn sample(
        &mut self,
        engine: &dyn Engine,
        iterations: u64,
        control: &dyn Control,
    ) -> Result<Outcome, Error> {
        let pilot = self.rounds.is_empty();
        let (kernel, weights, burn_in) = match self.rounds.last() {
            None => ("fixed", vec![0.0; self.betas.len()], iterations.div_ceil(3)),
            Some(last) => ("imgs", last.weights.clone(), iterations / 10),
        };
        let kernel = Family::named(kernel).expect("both kernels are registered").kernel(Delta::ONE);
        let ladder = Ladder::new(self.betas.clone(), weights)
            .map_err(|error| Fault::new(error.to_string()))?;
        let case = Case::new(format!("weights of {} rungs", ladder.rungs()), ladder, kernel);
        let job = |(group, sums)| {
            Job::new(&case, group, Summing { pilot, sums, scratch: Scratch::default() })
        };
        let mut jobs: Vec<_> = self.groups.drain(..).zip(&mut self.sums).map(job).collect();
        let outcome = run(
            engine,
            &Schedule::new(self.settings.steps, iterations).burn_in(burn_in),
            &mut jobs,
            control,
        );
        self.groups = jobs.into_iter().map(|job| job.group).collect();
        outcome
    }
}
