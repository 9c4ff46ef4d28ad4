//! The predictions for one model, as the command and the stage both give them.

mod advice;
pub(crate) mod gains;
pub(crate) mod hottest;

use std::collections::{BTreeMap, BTreeSet};

use ladderlift_prediction::{Error, Expected, Ladders, Pilot, Prediction, Predictor, Time};
use ladderlift_reweighting::kelvin;
use ladderlift_tables::records::{
    CaseId, FixedTau, HotEnd, Predicted, PredictedGain, Record, Sheet, StartingWeight,
};
use ladderlift_tempering::kernels::Flip;
use rayon::prelude::*;

/// The shortest ladder that is within this factor of the best is recommended.
const NEARLY_BEST: f64 = 1.1;
const MOST_ROWS_OF_MEMORY: usize = 16;

/// One case, with what is predicted for it.
pub struct PredictedCase {
    pub case: CaseId,
    /// The β of its hottest rung, and of its coldest.
    pub(crate) ends: [f64; 2],
    pub prediction: Prediction,
}

impl PredictedCase {
    /// Predicts the `cases` in their order, each on one of the `ladders`, which have the same ends.
    /// It leaves out those before which `goes_on` says no.
    pub fn all(
        pilot: &Pilot,
        ladders: Ladders<'_>,
        (cases, flip): (&[CaseId], Option<Flip>),
        goes_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Self>, Error> {
        let (predictor, mut all) = (Predictor::new(pilot, ladders)?, BTreeMap::new());
        for rungs in BTreeSet::from_iter(cases.iter().map(|case| case.rungs)) {
            let (on_ladder, betas) = (predictor.on(rungs)?, ladders(rungs));
            let ends = [betas[0], betas[rungs - 1]];
            let own = cases.par_iter().enumerate().with_max_len(1);
            all.par_extend(own.filter(|(_, case)| case.rungs == rungs && goes_on()).map(
                |(at, case)| {
                    (
                        at,
                        Self {
                            case: case.clone(),
                            ends,
                            prediction: on_ladder.predict(&*case.kernel(flip)),
                        },
                    )
                },
            ));
        }
        Ok(all.into_values().collect())
    }

    /// The columns of `predictions` that follow the case's own, with a row for each observable or the slowest alone.
    pub fn sheet<'a>(
        all: impl IntoIterator<Item = &'a Self>,
        pilot: &Pilot,
        slowest_alone: bool,
    ) -> (Vec<&'a CaseId>, Sheet) {
        let (mut cases, mut ends, mut times, mut gains) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for own in all {
            let is_wanted = |at: usize| !slowest_alone || at == own.slowest().unwrap_or(0);
            for (_, gain) in own.gains(pilot).into_iter().enumerate().filter(|row| is_wanted(row.0))
            {
                cases.push(&own.case);
                ends.push(HotEnd { hottest: hottest::hottest_of(own.ends[0], pilot.boltzmann) });
                times.push(own.row());
                gains.push(gain);
            }
        }
        (
            cases,
            [HotEnd::sheet(&ends), Predicted::sheet(&times), PredictedGain::sheet(&gains)].concat(),
        )
    }

    fn row(&self) -> Predicted {
        let (ideal, expected) = (&self.prediction.ideal, self.prediction.expected.as_ref());
        let number = |of: fn(&Expected) -> f64| expected.map_or(f64::NAN, of);
        Predicted {
            tau_beta: ideal.beta.tau,
            tau_beta_error: ideal.beta.error,
            tau_energy: ideal.energy.tau,
            tau_energy_error: ideal.energy.error,
            reliable: ideal.beta.reliable,
            expected_tau_beta: number(|own| own.beta.tau),
            expected_tau_beta_error: number(|own| own.beta.error),
            expected_tau_energy: number(|own| own.energy.tau),
            expected_tau_energy_error: number(|own| own.energy.error),
            expected_reliable: expected.is_some_and(|own| own.beta.reliable),
            limited_by: expected.map_or("", |own| own.bottleneck.name()).into(),
        }
    }

    /// The doubts about `all` these cases, beyond those about their `pilot`.
    pub fn warnings(all: &[Self], pilot: &Pilot) -> Vec<String> {
        let of_times = all.iter().filter_map(|own| {
            // A gain's error holds that of the expected times.
            let expected = own
                .time()
                .doubt
                .as_ref()
                .filter(|own| pilot.observables.is_empty() && !pilot.warnings.contains(own));
            own.prediction
                .ideal
                .beta
                .doubt
                .as_ref()
                .or(expected)
                .map(|doubt| format!("{}: {doubt}", own.case))
        });
        let of_gains = all
            .iter()
            .flat_map(|own| &own.prediction.gains)
            .flat_map(|own| own.doubts.iter().flatten());
        let of_states = pilot.observables.iter().filter(|own| own.states.is_empty()).map(|own| {
            format!("`{}` shows no slow states in the pilot; if it has one that the pilot never reached, or follows a slower variable, its gain is wrong", own.name)
        });
        of_times
            .chain(of_states)
            .chain(BTreeSet::from_iter(of_gains).into_iter().cloned())
            .collect()
    }

    /// τ of β: the expected one, or else the ideal limit.
    fn time(&self) -> &Time {
        self.prediction.expected.as_ref().map_or(&self.prediction.ideal.beta, |own| &own.beta)
    }

    /// The case that gives the slowest observable soonest, or else that has the shortest τ of β.
    ///
    /// It is the best of the usable predictions, or of all if none is. Fewer rungs mean fewer weights to learn.
    pub fn recommended(all: &[Self]) -> Option<&Self> {
        let has_gains = all.iter().any(|own| own.slowest().is_some());
        let cost = |own: &Self| match has_gains {
            true => own.slowest().map_or(f64::NAN, |at| own.prediction.gains[at].cost.likeliest),
            false => own.time().tau,
        };
        // The best kernel is the one that memory slows most, and so has the least certain time.
        let is_usable = |own: &Self| {
            let ideal = &own.prediction.ideal.beta;
            own.time().reliable || (ideal.reliable && (has_gains || own.time().tau >= ideal.tau))
        };
        let any_usable = all.iter().any(is_usable);
        let rows = all.iter().filter(|own| is_usable(own) == any_usable && cost(own).is_finite());
        let best = rows.clone().map(cost).reduce(f64::min)?;
        let near = rows.filter(|own| cost(own) <= best.max(NEARLY_BEST * best));
        near.min_by(|a, b| a.case.rungs.cmp(&b.case.rungs).then(cost(a).total_cmp(&cost(b))))
    }
}

/// The weights that make the rungs at these `betas` equally likely.
pub fn starting_weights(pilot: &Pilot, betas: &[f64]) -> Vec<StartingWeight> {
    let row = |(rung, (weight, error)): (usize, _)| {
        let temperature = kelvin(betas[rung], pilot.boltzmann).unwrap_or(f64::NAN);
        StartingWeight { rung, beta: betas[rung], temperature, weight, error }
    };
    pilot.density.weights(betas).into_iter().enumerate().map(row).collect()
}

/// τ of the energy at some of the pilot's own `betas`, with both ends, if it shows its memory.
pub fn fixed_times(pilot: &Pilot, betas: &[f64]) -> Vec<FixedTau> {
    let count = betas.len().min(MOST_ROWS_OF_MEMORY);
    let row = |index: usize| {
        let beta = betas[index * (betas.len() - 1) / (count - 1)];
        let (tau, tau_error) = pilot.memory.as_ref()?.tau(beta);
        Some(FixedTau {
            beta,
            temperature: kelvin(beta, pilot.boltzmann).unwrap_or(f64::NAN),
            tau,
            tau_error,
        })
    };
    (0..count).filter_map(row).collect()
}
