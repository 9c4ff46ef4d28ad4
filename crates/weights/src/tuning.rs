//! Ladders that tune themselves, by the method of Syed, Bouchard-Côté, Deligiannidis and Doucet (2022).
//!
//! Ensembles of parallel tempering need no weights, so they can survey any ladder. Each round is
//! twice as long as the one before, and then moves the rungs to share the barrier out equally.
//! Biron-Lattes, Campbell and Bouchard-Côté (2024) tune simulated tempering in this way too.

use std::fmt;
use std::ops::RangeInclusive;

use ladderlift_sampling::{Case, Control, Error, Group, Outcome, Schedule, Seed, Start};
use ladderlift_tempering::{Engine, Fault, Ladder, Reach, Swaps};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use crate::search::{self, WeightSearch, ladder, run_groups};
use crate::survey::Survey;
use crate::{Settings, TuningRound};

/// The jackknife needs so many ensembles.
const FEWEST_ENSEMBLES: usize = 3;
const MOST_RUNGS: usize = 1024;
/// Across a higher barrier even the most rungs reject nearly every swap, so none are added. Better
/// placed rungs may show that it is lower.
const HIGHEST_BARRIER: f64 = 2.0 * MOST_RUNGS as f64;
/// A new number of rungs means new ensembles, so the old number stays if it is within this factor.
const NEAR_ENOUGH: f64 = 1.2;
/// In a round that counts, the average replica has crossed the ladder.
const FEWEST_ROUND_TRIPS: f64 = 0.5;
/// Two rounds agree within so many standard errors.
const AGREEMENT: f64 = 3.0;
/// If all neighbours reject so often in so many rounds, no placing of the rungs will help.
const HOPELESS: (f64, usize) = (0.99, 3);

/// How many rungs a tuned ladder has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum LadderSize {
    /// As many as it starts with.
    Fixed,
    /// As many as suit the measured barrier, for a kernel of this reach.
    For(Reach),
}

/// Why a tuning has not converged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shortfall {
    /// Two rounds are needed, so that one can check the other.
    TooFewRounds,
    /// Nearly every swap is rejected, and about so many rungs are needed.
    TooFewRungs(usize),
    /// The barrier is this, and too high for any ladder.
    Impassable(f64),
    /// The barrier calls for another number of rungs.
    Resizing,
    /// Neighbours reject from so few to so many of their swaps.
    Uneven([f64; 2]),
    /// The average replica made only so many round trips.
    FewRoundTrips(f64),
    /// The largest standard error of a weight is this.
    Imprecise(f64),
    /// The last rung's weight moved by so much since the round before.
    Drifting(f64),
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooFewRounds => write!(f, "it needs at least two rounds"),
            Self::TooFewRungs(rungs) => {
                write!(f, "nearly every swap is rejected, and about {rungs} rungs are needed")
            }
            Self::Impassable(barrier) => {
                write!(f, "the barrier is {barrier:.1e}, which {MOST_RUNGS} rungs cannot cross")
            }
            Self::Resizing => write!(f, "the number of rungs has not settled"),
            Self::Uneven([least, most]) => {
                write!(f, "neighbours reject from {least:.2} to {most:.2} of their swaps")
            }
            Self::FewRoundTrips(trips) => {
                write!(f, "a replica made only {trips:.2} round trips in the last round")
            }
            Self::Imprecise(error) => {
                write!(f, "the largest standard error of a weight is {error:.3}")
            }
            Self::Drifting(change) => write!(f, "the last weight still moved by {change:.3}"),
        }
    }
}

/// The search for a ladder's rungs and weights.
///
/// The last round's ladder is the result, so its weights and rejections were measured on those very rungs.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tuning {
    settings: Settings,
    size: LadderSize,
    /// The source of each new set of ensembles.
    seed: u64,
    /// The rungs of the round under way.
    betas: Vec<f64>,
    /// Whether its ensembles are new, and must first equilibrate.
    is_fresh: bool,
    groups: Vec<Group>,
    surveys: Vec<Survey>,
    rounds: Vec<TuningRound>,
}

impl Tuning {
    /// A good number of rungs to start from, where the tuning chooses that number.
    pub const FIRST_SIZE: usize = 16;

    /// A tuning that starts from these rising `betas`, and keeps their two ends.
    pub fn new(
        engine: &dyn Engine,
        betas: Vec<f64>,
        size: LadderSize,
        settings: Settings,
        seed: Seed,
    ) -> Result<Self, Error> {
        let (seed, (groups, surveys, rounds)) = (seed.generator().random(), Default::default());
        let mut tuning = Self {
            settings,
            size,
            seed,
            betas: Vec::new(),
            is_fresh: true,
            groups,
            surveys,
            rounds,
        };
        tuning.begin_round(engine, betas)?;
        Ok(tuning)
    }

    /// Each round so far. The last holds the best ladder.
    pub fn rounds(&self) -> &[TuningRound] {
        &self.rounds
    }

    /// The last round's rungs, with their weights.
    pub fn ladder(&self) -> Option<Ladder> {
        let (betas, weights) =
            self.rounds.last()?.rungs.iter().map(|rung| (rung.beta, rung.weight)).unzip();
        Ladder::new(betas, weights).ok()
    }

    /// Why the last round does not meet the tolerance, if it does not.
    pub fn shortfall(&self) -> Option<Shortfall> {
        let [.., before, last] = &self.rounds[..] else { return Some(Shortfall::TooFewRounds) };
        let (tolerance, [least, most]) = (self.settings.tolerance, last.rejections());
        let [earlier, later] = [before, last].map(|round| round.rungs[round.rungs.len() - 1]);
        let change = (later.weight - earlier.weight).abs();
        let explained = AGREEMENT * libm::hypot(earlier.weight_error, later.weight_error);
        Some(match () {
            _ if self.is_impassable(last) => Shortfall::Impassable(last.barrier),
            _ if self.rungs_after(last) != last.rungs.len() => Shortfall::Resizing,
            _ if least > HOPELESS.0 => {
                Shortfall::TooFewRungs(Reach::Neighbours.rungs(last.barrier))
            }
            _ if most - least > 0.5 * tolerance => Shortfall::Uneven([least, most]),
            _ if last.round_trips < FEWEST_ROUND_TRIPS => {
                Shortfall::FewRoundTrips(last.round_trips)
            }
            // The occupancy depends on a weight less their mean, which has about half this error.
            _ if last.largest_error() > tolerance => Shortfall::Imprecise(last.largest_error()),
            _ if change > explained.max(0.25 * tolerance) => Shortfall::Drifting(change),
            _ => return None,
        })
    }

    fn is_impassable(&self, round: &TuningRound) -> bool {
        self.size != LadderSize::Fixed
            && (round.barrier > HIGHEST_BARRIER || round.barrier.is_nan())
    }

    fn rungs_after(&self, round: &TuningRound) -> usize {
        let LadderSize::For(reach) = self.size else { return round.rungs.len() };
        let (own, wanted) = (round.rungs.len(), reach.rungs(round.barrier).min(MOST_RUNGS));
        let is_near = own.abs_diff(wanted) <= 1
            || own.max(wanted) as f64 <= NEAR_ENOUGH * own.min(wanted) as f64;
        if is_near || self.is_impassable(round) { own } else { wanted }
    }

    fn iterations(&self, round: usize) -> u64 {
        self.settings.iterations.max(1).saturating_mul(1 << round.min(40))
    }

    fn schedule(&self, round: usize) -> Schedule {
        let (Settings { steps, pilot_steps, .. }, iterations) =
            (&self.settings, self.iterations(round));
        let is_fresh = self.is_fresh && round == self.rounds.len();
        let equilibration = if is_fresh { pilot_steps.div_ceil((*steps).max(1)) } else { 0 };
        // Ensembles that go on have had all the earlier rounds to settle in.
        let burn_in = if is_fresh { iterations } else { iterations / 8 };
        Schedule { equilibration, burn_in, ..Schedule::new(*steps, iterations) }
    }

    fn begin_round(&mut self, engine: &dyn Engine, betas: Vec<f64>) -> Result<(), Error> {
        let (case, round) = (exchange_on(&betas)?, self.rounds.len());
        self.is_fresh = betas.len() != self.betas.len();
        if self.is_fresh {
            let seed = Seed::new(self.seed).child(&format!("round {round}"));
            let chains = self.settings.chains.max(FEWEST_ENSEMBLES);
            self.groups = case.start_all(engine, seed, Start::Spread, chains)?;
        }
        self.groups.iter_mut().for_each(Group::restart);
        let survey =
            |group: &Group| Survey::new(group.chains().len(), betas.len(), self.iterations(round));
        self.surveys = self.groups.iter().map(survey).collect();
        self.betas = betas;
        Ok(())
    }
}

fn exchange_on(betas: &[f64]) -> Result<Case, Fault> {
    let (rungs, ladder) = (betas.len(), ladder(betas, &vec![0.0; betas.len()])?);
    Ok(Case::exchanging(format!("tuning on {rungs} rungs"), ladder, Box::new(Swaps::Deo)))
}

impl WeightSearch for Tuning {
    fn run_round(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        if self.is_finished() {
            return Ok(Outcome::Finished);
        }
        let (case, schedule) = (exchange_on(&self.betas)?, self.schedule(self.rounds.len()));
        let outcome =
            run_groups(engine, (case, schedule), &mut self.groups, &mut self.surveys, control)?;
        if outcome == Outcome::Stopped {
            return Ok(Outcome::Stopped);
        }
        let replicas =
            self.groups.iter().map(|group| group.positions().len()).sum::<usize>() as f64;
        let steps = replicas * schedule.length() as f64 * self.settings.steps as f64;
        let round = TuningRound::after(&self.betas, &self.surveys, schedule.iterations, steps);
        let next = round.profile().even_ladder(self.rungs_after(&round));
        self.rounds.push(round);
        match self.is_finished() {
            // The ensembles are large, and of no more use.
            true => (self.groups, self.surveys) = Default::default(),
            false => self.begin_round(engine, next)?,
        }
        Ok(Outcome::Finished)
    }

    fn converged(&self) -> bool {
        self.shortfall().is_none()
    }

    fn is_finished(&self) -> bool {
        let is_blocked = |round: &&TuningRound| match self.size {
            LadderSize::Fixed => round.rejections()[0] > HOPELESS.0,
            LadderSize::For(_) => self.is_impassable(round),
        };
        let is_hopeless = self.rounds.iter().rev().take_while(is_blocked).count() >= HOPELESS.1;
        is_hopeless || self.converged() || self.rounds.len() >= self.settings.rounds.max(1)
    }

    fn steps_left(&self) -> RangeInclusive<f64> {
        if self.is_finished() {
            return 0.0..=0.0;
        }
        let rounds =
            (self.rounds.len()..self.settings.rounds.max(1)).map(|round| self.schedule(round));
        search::steps_left(&self.groups, self.settings.steps, rounds, 1)
    }
}
