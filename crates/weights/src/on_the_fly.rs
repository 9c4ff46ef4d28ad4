//! Weights learned during a run, by independent teams whose scatter gives the errors.

use std::ops::RangeInclusive;

use ladderlift_sampling::{Control, Error, Group, Outcome, Schedule, Seed, Start};
use ladderlift_tempering::{Engine, Scratch};
use serde::{Deserialize, Serialize};

use crate::search::{self, WeightSearch, case_on, ladder, run_groups};
use crate::team::{Learning, Team};
use crate::{AdaptingSample, Gap, ParkPande, Round, Scheme, Settings};

const TEAMS: usize = 16;
const SAMPLES_A_ROUND: u64 = 100;

/// The learning of one ladder's weights.
///
/// It starts from Park and Pande's pilot. Each round is twice as long as the one before.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OnTheFly {
    scheme: Scheme,
    settings: Settings,
    betas: Vec<f64>,
    /// The pilot is dropped once it has given its guess.
    pilot: Option<ParkPande>,
    groups: Vec<Group>,
    /// Each group is a team.
    teams: Vec<Team>,
    rounds: Vec<Round>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    gaps: Vec<Gap>,
}

impl OnTheFly {
    /// A search that has not begun.
    pub fn new(
        engine: &dyn Engine,
        betas: Vec<f64>,
        scheme: Scheme,
        settings: Settings,
        seed: Seed,
    ) -> Result<Self, Error> {
        let only_pilot = Settings { rounds: 0, ..settings.clone() };
        let pilot = Some(ParkPande::new(engine, betas.clone(), only_pilot, seed.child("pilot"))?);
        let chains = settings.chains.max(2);
        let size = (chains / TEAMS).clamp(1, engine.packing().chains_per_group);
        let case = case_on(&betas, None)?;
        let start = |first: usize| {
            case.start(engine, seed, Start::Uniform, first..chains.min(first + size), chains)
        };
        let groups = (0..chains).step_by(size).map(start).collect::<Result<_, _>>()?;
        let (teams, rounds, gaps) = Default::default();
        Ok(Self { scheme, settings, betas, pilot, groups, teams, rounds, gaps })
    }

    /// The pilot and each round since. The last holds the best weights.
    pub fn rounds(&self) -> &[Round] {
        &self.rounds
    }

    /// Some hundred samples a round of each team's first chain.
    pub fn samples(&self) -> impl Iterator<Item = &AdaptingSample> {
        self.teams.iter().flat_map(|team| &team.samples)
    }

    /// The iterations of a `round`, from 1.
    fn length(&self, round: usize) -> u64 {
        self.settings.grown(2u64.saturating_pow(round as u32 - 1))
    }

    fn schedule(&self, round: usize) -> Schedule {
        let equilibration = if round == 1 { self.settings.pilot_length().div_ceil(3) } else { 0 };
        Schedule { equilibration, ..Schedule::new(self.settings.steps, self.length(round)) }
    }

    fn learn(
        &mut self,
        engine: &dyn Engine,
        iterations: u64,
        control: &dyn Control,
    ) -> Result<Outcome, Error> {
        let case = case_on(&self.betas, Some(&self.rounds[0].weights))?;
        let record_every = iterations.div_ceil(SAMPLES_A_ROUND);
        let (schedule, mut observers) = (self.schedule(self.rounds.len()), Vec::new());
        for team in &mut self.teams {
            let (ladder, scratch) = (ladder(&self.betas, &team.weights)?, Scratch::default());
            observers.push(Learning { team, ladder, record_every, scratch });
        }
        run_groups(engine, (case, schedule), &mut self.groups, observers, control)
    }

    fn consensus(&self, iterations: u64) -> Round {
        let (teams, rungs) = (self.teams.len() as f64, 0..self.betas.len());
        let sum = |of: &dyn Fn(&Team) -> f64| self.teams.iter().map(of).sum::<f64>();
        let weights: Vec<f64> =
            rungs.clone().map(|k| sum(&|team| team.weights[k]) / teams).collect();
        let error = |k: usize| {
            (sum(&|team| (team.weights[k] - weights[k]).powi(2)) / (teams * (teams - 1.0))).sqrt()
        };
        let total = sum(&|team| team.occupancy.iter().sum());
        Round {
            iterations,
            errors: Some(rungs.clone().map(error).collect()),
            occupancy: Some(rungs.map(|k| sum(&|team| team.occupancy[k]) / total).collect()),
            weights,
        }
    }
}

impl WeightSearch for OnTheFly {
    fn run_round(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        if let Some(pilot) = &mut self.pilot {
            if pilot.run(engine, control)? == Outcome::Stopped {
                return Ok(Outcome::Stopped);
            }
            (self.rounds, self.gaps) = (pilot.rounds().into(), pilot.gaps().into());
            let team = Team::new(self.scheme, self.rounds[0].weights.clone());
            (self.teams, self.pilot) = (vec![team; self.groups.len()], None);
            return Ok(Outcome::Finished);
        }
        let iterations = self.length(self.rounds.len());
        if self.learn(engine, iterations, control)? == Outcome::Stopped {
            return Ok(Outcome::Stopped);
        }
        self.rounds.push(self.consensus(iterations));
        self.groups.iter_mut().for_each(Group::restart);
        self.teams.iter_mut().for_each(|team| team.occupancy.fill(0.0));
        Ok(Outcome::Finished)
    }

    /// Every team's gain must also have come to fall as 1/t.
    fn converged(&self) -> bool {
        self.teams.iter().all(|team| team.gain.is_settled())
            && self.rounds.last().is_some_and(|round| round.meets(self.settings.tolerance))
    }

    fn is_finished(&self) -> bool {
        self.converged() || self.rounds.len() > self.settings.last_round(&self.gaps)
    }

    fn steps_left(&self) -> RangeInclusive<f64> {
        if self.is_finished() {
            return 0.0..=0.0;
        }
        let rounds = self.rounds.len().max(1)..=self.settings.last_round(&self.gaps);
        let rounds = rounds.map(|round| self.schedule(round));
        let own = search::steps_left(&self.groups, self.settings.steps, rounds, 1);
        let pilot = self.pilot.as_ref().map_or(0.0, |pilot| *pilot.steps_left().end());
        own.start() + pilot..=own.end() + pilot
    }

    fn gaps(&self) -> &[Gap] {
        &self.gaps
    }
}
