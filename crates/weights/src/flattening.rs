//! The free energy F of each of some angles, which a ladder then takes off the potential.
//!
//! The chains stay on the hottest rung, where the potential is U − (1 − λ)·ΣF. After each round,
//! every angle's histograms so far give its new F, as in adaptive umbrella sampling (Mezei,
//! J. Comput. Phys. 68, 237, 1987). The other angles stay flattened meanwhile, so F is the free
//! energy that the angle has beside them. Any F gives right results, and a good one gives them soon.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use ladderlift_sampling::{
    Control, Error, Group, Measurement, Observer, ObserverError, Origins, Outcome, Schedule, Seed,
    Start,
};
use ladderlift_tempering::{Engine, Fault};
use serde::{Deserialize, Serialize};

use crate::search::{self, WeightSearch, case_on, run_groups};

const BINS: usize = 48;
const HARMONICS: usize = 6;
const STEPS_A_SAMPLE: u64 = 25;
/// An empty bin counts as so many samples, so that a barrier is filled a few kT at a time.
const EMPTY: f64 = 0.5;
/// Each round counts this much less than the next, since its chains had yet to reach some basins.
const FADING: f64 = 0.5;
/// F has settled when it moves by less than so many kT, where the hottest rung samples.
const SETTLED: f64 = 0.4;
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 12;

/// The coefficients of cos ns and sin ns, from n = 1.
pub type Harmonics = Vec<[f64; 2]>;
type OnBins = Vec<f64>;

/// How a round changed the free energies.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FlatteningRound {
    /// The root mean square change of F, in kT, for the angle that changed most.
    pub change: f64,
    /// All the steps of the model that the round took.
    pub model_steps: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Angle {
    name: String,
    /// F, in kT.
    harmonics: Harmonics,
    /// Each round's histogram, and the (1 − λ)·F that it had taken off.
    history: Vec<[OnBins; 2]>,
}

/// The search for the free energies. Each round needs an engine with the [`harmonics`](Self::harmonics) so far.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flattening {
    /// The hottest rung and the physical one.
    betas: [f64; 2],
    steps: u64,
    angles: Vec<Angle>,
    groups: Vec<Group>,
    /// The histograms of the round under way, by group and angle.
    counts: Vec<Vec<OnBins>>,
    rounds: Vec<FlatteningRound>,
}

impl Flattening {
    /// A search for the `angles`, which are observables in radians, by so many `chains` that take
    /// so many `steps` a round. The `betas` are the ladder's ends.
    pub fn new(
        engine: &dyn Engine,
        betas: [f64; 2],
        angles: &[String],
        (chains, steps): (usize, u64),
        seed: Seed,
    ) -> Result<Self, Error> {
        let mut case = case_on(&betas, None)?;
        case.origins = Some(Origins::Apart);
        let groups = case.start_all(engine, seed, Start::Hottest, chains)?;
        let angle = |name: &String| Angle {
            name: name.clone(),
            harmonics: vec![[0.0; 2]; HARMONICS],
            history: Vec::new(),
        };
        let counts = vec![vec![vec![0.0; BINS]; angles.len()]; groups.len()];
        let angles = angles.iter().map(angle).collect();
        Ok(Self { betas, steps, angles, groups, counts, rounds: Vec::new() })
    }

    /// Each angle's F so far, in the unit of the energy.
    pub fn harmonics(&self) -> Vec<Harmonics> {
        let in_energy = |pair: &[f64; 2]| pair.map(|own| own / self.betas[1]);
        self.angles.iter().map(|angle| angle.harmonics.iter().map(in_energy).collect()).collect()
    }

    pub fn rounds(&self) -> &[FlatteningRound] {
        &self.rounds
    }

    fn schedule(&self) -> Schedule {
        let iterations = self.steps.div_ceil(STEPS_A_SAMPLE);
        Schedule { burn_in: iterations / 8, ..Schedule::new(STEPS_A_SAMPLE, iterations) }
    }
}

impl WeightSearch for Flattening {
    fn run_round(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        let (names, schedule) = (engine.observables(), self.schedule());
        let column = |angle: &Angle| {
            let place = names.iter().position(|name| *name == angle.name);
            place
                .map(|place| place + 1)
                .ok_or(Fault::new(format!("`{}` is not measured", angle.name)))
        };
        let columns = self.angles.iter().map(column).collect::<Result<Vec<_>, _>>()?;
        let observers = self.counts.iter_mut().map(|counts| Counting { columns: &columns, counts });
        let run = (case_on(&self.betas, None)?, schedule);
        if run_groups(engine, run, &mut self.groups, observers, control)? == Outcome::Stopped {
            return Ok(Outcome::Stopped);
        }
        let (lambda, mut change) = (self.betas[0] / self.betas[1], 0f64);
        for (at, angle) in self.angles.iter_mut().enumerate() {
            let counts = (0..BINS).map(|bin| self.counts.iter().map(|own| own[at][bin]).sum());
            change = change.max(angle.learn(counts.collect(), lambda));
        }
        let chains: usize = self.groups.iter().map(|group| group.chains().len()).sum();
        let model_steps = chains as f64 * (schedule.length() * schedule.steps) as f64;
        self.rounds.push(FlatteningRound { change, model_steps });
        self.groups.iter_mut().for_each(Group::restart);
        self.counts.iter_mut().flatten().for_each(|counts| counts.fill(0.0));
        if self.is_finished() {
            // The chains are large, and of no more use.
            (self.groups, self.counts) = Default::default();
        }
        Ok(Outcome::Finished)
    }

    fn converged(&self) -> bool {
        self.rounds[..]
            .get(FEWEST_ROUNDS - 1..)
            .and_then(<[_]>::last)
            .is_some_and(|last| last.change < SETTLED)
    }

    fn is_finished(&self) -> bool {
        self.converged() || self.rounds.len() >= MOST_ROUNDS
    }

    fn steps_left(&self) -> RangeInclusive<f64> {
        let rounds = (self.rounds.len()..MOST_ROUNDS).map(|_| self.schedule());
        let certain = FEWEST_ROUNDS.saturating_sub(self.rounds.len()).max(1);
        search::steps_left(&self.groups, STEPS_A_SAMPLE, rounds, certain)
    }
}

/// cos ns and sin ns at the middle of a `bin`, for the harmonic at this `place`.
fn waves(place: usize, bin: usize) -> [f64; 2] {
    let angle = TAU * (bin as f64 + 0.5) / BINS as f64 - PI;
    let (sin, cos) = libm::sincos((place + 1) as f64 * angle);
    [cos, sin]
}

impl Angle {
    fn on_bins(&self) -> OnBins {
        let term = |bin, (place, [a, b]): (usize, &[f64; 2])| {
            let [cos, sin] = waves(place, bin);
            a * cos + b * sin
        };
        (0..BINS)
            .map(|bin| self.harmonics.iter().enumerate().map(|own| term(bin, own)).sum())
            .collect()
    }

    /// Takes in a round's `counts`, and returns how far F moves.
    fn learn(&mut self, counts: OnBins, lambda: f64) -> f64 {
        let before = self.on_bins();
        self.history.iter_mut().flat_map(|[counts, _]| counts).for_each(|count| *count *= FADING);
        self.history.push([counts, before.iter().map(|own| (1.0 - lambda) * own).collect()]);
        let free_energies = self.by_histograms();
        let coefficient = |place, part: usize| {
            let products =
                free_energies.iter().enumerate().map(|(bin, own)| own * waves(place, bin)[part]);
            2.0 * products.sum::<f64>() / BINS as f64
        };
        self.harmonics =
            (0..HARMONICS).map(|place| [0, 1].map(|part| coefficient(place, part))).collect();

        let after = self.on_bins();
        let shares = Vec::from_iter(after.iter().map(|own| libm::exp(-lambda * own)));
        let moment = |power: i32| {
            let terms = (0..BINS).map(|bin| shares[bin] * (after[bin] - before[bin]).powi(power));
            terms.sum::<f64>() / shares.iter().sum::<f64>()
        };
        (moment(2) - moment(1).powi(2)).max(0.0).sqrt()
    }

    /// F in each bin, by the weighted histogram method: p = Σ n/Σ(N·exp(bias)/Z).
    fn by_histograms(&self) -> OnBins {
        const PASSES: usize = 200;
        let total =
            |bin: usize| EMPTY + self.history.iter().map(|[counts, _]| counts[bin]).sum::<f64>();
        let boosts = self.history.iter().map(|[counts, bias]| {
            (counts.iter().sum::<f64>(), Vec::from_iter(bias.iter().map(|&own| libm::exp(own))))
        });
        let (boosts, mut shares) = (Vec::from_iter(boosts), vec![1.0; BINS]);
        for _ in 0..PASSES {
            let mut effort = vec![0.0; BINS];
            for (samples, boosts) in &boosts {
                let norm: f64 = shares.iter().zip(boosts).map(|(share, boost)| share * boost).sum();
                effort
                    .iter_mut()
                    .zip(boosts)
                    .for_each(|(sum, boost)| *sum += samples * boost / norm);
            }
            shares = (0..BINS).map(|bin| total(bin) / effort[bin]).collect();
        }
        shares.into_iter().map(|share| -libm::log(share)).collect()
    }
}

/// Fills one group's histograms.
struct Counting<'a> {
    columns: &'a [usize],
    counts: &'a mut [OnBins],
}

impl Observer for Counting<'_> {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        for (_, values) in measurement.chains() {
            for (&column, counts) in self.columns.iter().zip(&mut *self.counts) {
                counts[((values[column] + PI) / TAU * BINS as f64) as usize % BINS] += 1.0;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_histograms_fill_a_barrier_that_the_first_round_never_saw() {
        let exact = Angle {
            name: String::new(),
            harmonics: vec![[0.0, 1.5], [8.0, 0.0]],
            history: Vec::new(),
        };
        let mut learner = Angle { harmonics: Vec::new(), ..exact.clone() };
        let mut changes = Vec::new();
        for _ in 0..8 {
            let felt = exact.on_bins().into_iter().zip(learner.on_bins());
            let shares = Vec::from_iter(felt.map(|(own, learned)| libm::exp(0.9 * learned - own)));
            let scale = 1e4 / shares.iter().sum::<f64>();
            changes
                .push(learner.learn(shares.iter().map(|own| (scale * own).round()).collect(), 0.1));
        }
        assert!(changes[0] > SETTLED && changes[7] < 0.01, "{changes:?}");
        let gaps = exact.on_bins().into_iter().zip(learner.on_bins()).map(|(a, b)| (a - b).abs());
        assert!(gaps.fold(0.0, f64::max) < 0.05);
    }
}
