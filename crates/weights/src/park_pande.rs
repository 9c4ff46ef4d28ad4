//! Weights by the method of Park and Pande (Phys. Rev. E 76, 016703, 2007), refined by iteration.

use std::ops::RangeInclusive;

use ladderlift_sampling::{Control, Error, Group, Outcome, Schedule, Seed, Start};
use ladderlift_tempering::{Engine, Scratch};
use serde::{Deserialize, Serialize};

use crate::overlap::{self, Energies};
use crate::pilot::trapezoid;
use crate::search::{self, WeightSearch, case_on, run_groups};
use crate::sums::Summing;
use crate::{Gap, Round, Settings};

/// A round is at most so many times as long as the one before.
const FASTEST_GROWTH: u64 = 4;

/// A pilot at fixed β gives the first weights, and each round of tempering corrects them.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ParkPande {
    settings: Settings,
    betas: Vec<f64>,
    groups: Vec<Group>,
    /// The sums of the round under way, by group, chain and rung.
    sums: Vec<Vec<Vec<f64>>>,
    rounds: Vec<Round>,
    /// The energies by group and chain, while the pilot is under way.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    energies: Vec<Vec<Energies>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    gaps: Vec<Gap>,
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
        let groups = case_on(&betas, None)?.start_all(engine, seed, Start::Spread, chains)?;
        let (sums, rounds, energies, gaps) = Default::default();
        let mut search = Self { settings, betas, groups, sums, rounds, energies, gaps };
        search.begin_round();
        Ok(search)
    }

    /// The pilot and each round since. The last holds the best weights.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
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
            [] => self.settings.pilot_length(),
            [_pilot] => self.settings.grown(1),
            [.., last] => {
                let shortfall = last.largest_error() / (self.settings.tolerance / 4.0);
                let growth = (1.5 * shortfall * shortfall).clamp(1.0, FASTEST_GROWTH as f64);
                ((last.iterations as f64 * growth) as u64).min(self.settings.grown(u64::MAX))
            }
        }
    }

    fn schedule(&self, round: usize, iterations: u64) -> Schedule {
        let burn_in = if round == 0 { iterations.div_ceil(3) } else { iterations / 10 };
        Schedule { burn_in, ..Schedule::new(self.settings.steps, iterations) }
    }

    fn sample(
        &mut self,
        engine: &dyn Engine,
        iterations: u64,
        control: &dyn Control,
    ) -> Result<Outcome, Error> {
        let schedule = self.schedule(self.rounds.len(), iterations);
        let case = case_on(&self.betas, self.rounds.last().map(|last| &last.weights[..]))?;
        // A stored pilot may lack them, so they are not made in `new`.
        if self.rounds.is_empty() && self.energies.is_empty() {
            let blank = |group: &Group| vec![Energies::default(); group.chains().len()];
            self.energies = self.groups.iter().map(blank).collect();
        }
        let mut energies = self.energies.iter_mut();
        let observer =
            |sums| Summing { energies: energies.next(), sums, scratch: Scratch::default() };
        run_groups(
            engine,
            (case, schedule),
            &mut self.groups,
            self.sums.iter_mut().map(observer),
            control,
        )
    }
}

impl WeightSearch for ParkPande {
    fn run_round(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        let iterations = self.next_length();
        if self.sample(engine, iterations, control)? == Outcome::Stopped {
            return Ok(Outcome::Stopped);
        }
        let sums: Vec<&Vec<f64>> = self.sums.iter().flatten().collect();
        let round = match self.rounds.last() {
            Some(last) => Round::after(&last.weights, &sums, iterations),
            None => {
                let rungs = || self.groups.iter().flat_map(Group::positions).map(|at| at.rung);
                let energies = std::mem::take(&mut self.energies).into_iter().flatten();
                self.gaps = overlap::gaps(&self.betas, rungs().zip(energies));
                let means: Vec<_> =
                    rungs().zip(sums.iter().map(|sums| sums[0] / iterations as f64)).collect();
                let weights = trapezoid(&self.betas, &means);
                Round { iterations, weights, errors: None, occupancy: None }
            }
        };
        self.rounds.push(round);
        self.begin_round();
        Ok(Outcome::Finished)
    }

    fn converged(&self) -> bool {
        self.rounds.last().is_some_and(|round| round.meets(self.settings.tolerance))
    }

    fn is_finished(&self) -> bool {
        self.converged() || self.rounds.len() > self.settings.last_round(&self.gaps)
    }

    fn steps_left(&self) -> RangeInclusive<f64> {
        if self.is_finished() {
            return 0.0..=0.0;
        }
        let (now, mut iterations) = (self.rounds.len(), self.next_length());
        let longest = |round| {
            let schedule = self.schedule(round, iterations);
            iterations = match round {
                0 => self.settings.grown(1),
                _ => iterations.saturating_mul(FASTEST_GROWTH).min(self.settings.grown(u64::MAX)),
            };
            schedule
        };
        let rounds = (now..=self.settings.last_round(&self.gaps)).map(longest);
        search::steps_left(&self.groups, self.settings.steps, rounds, if now == 0 { 2 } else { 1 })
    }

    fn gaps(&self) -> &[Gap] {
        &self.gaps
    }
}
