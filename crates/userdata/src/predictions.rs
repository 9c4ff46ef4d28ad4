//! The predictions for one model, as the command and the stage both give them.

use std::collections::{BTreeMap, BTreeSet};

use ladderlift_prediction::{Error, Expected, Ladders, Pilot, Prediction, Predictor, Time};
use ladderlift_reweighting::kelvin;
use ladderlift_tables::records::{CaseId, FixedTau, Predicted, StartingWeight};
use ladderlift_tempering::kernels::Flip;
use rayon::prelude::*;

/// The shortest ladder whose τ is within this factor of the best is recommended.
const NEARLY_BEST: f64 = 1.1;
const MOST_ROWS_OF_MEMORY: usize = 16;

/// One case, with what is predicted for it.
pub struct PredictedCase {
    pub case: CaseId,
    pub prediction: Prediction,
}

impl PredictedCase {
    /// Predicts the `cases` in their order. It leaves out those before which `goes_on` says no.
    pub fn all(
        pilot: &Pilot,
        ladders: Ladders<'_>,
        (cases, flip): (&[CaseId], Option<Flip>),
        goes_on: &(dyn Fn() -> bool + Sync),
    ) -> Result<Vec<Self>, Error> {
        let (predictor, mut all) = (Predictor::new(pilot, ladders)?, BTreeMap::new());
        for rungs in BTreeSet::from_iter(cases.iter().map(|case| case.rungs)) {
            let on_ladder = predictor.on(rungs)?;
            let own = cases.par_iter().enumerate().with_max_len(1);
            all.par_extend(own.filter(|(_, case)| case.rungs == rungs && goes_on()).map(
                |(at, case)| {
                    (
                        at,
                        Self {
                            case: case.clone(),
                            prediction: on_ladder.predict(&*case.kernel(flip)),
                        },
                    )
                },
            ));
        }
        Ok(all.into_values().collect())
    }

    pub fn row(&self) -> Predicted {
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

    /// The doubt about this case, unless it is among the `known` ones about its pilot.
    pub fn warning(&self, known: &[String]) -> Option<String> {
        let own = self.time().doubt.as_ref().filter(|own| !known.contains(own));
        let doubt = self.prediction.ideal.beta.doubt.as_ref().or(own);
        doubt.map(|doubt| format!("{}: {doubt}", self.case))
    }

    /// τ of β: the expected one, or else the ideal limit.
    fn time(&self) -> &Time {
        self.prediction.expected.as_ref().map_or(&self.prediction.ideal.beta, |own| &own.beta)
    }

    /// The best of the usable predictions, or of all if none is. Fewer rungs mean fewer weights to learn.
    pub fn recommended(all: &[Self]) -> Option<&Self> {
        // The best kernel is the one that memory slows most, and so has the least certain time.
        let is_usable = |own: &Self| {
            let ideal = &own.prediction.ideal.beta;
            own.time().reliable || (ideal.reliable && own.time().tau >= ideal.tau)
        };
        let (any_usable, tau) = (all.iter().any(is_usable), |own: &Self| own.time().tau);
        let rows = all.iter().filter(|own| is_usable(own) == any_usable && tau(own).is_finite());
        let best = rows.clone().map(tau).reduce(f64::min)?;
        let near = rows.filter(|own| tau(own) <= best.max(NEARLY_BEST * best));
        near.min_by(|a, b| a.case.rungs.cmp(&b.case.rungs).then(tau(a).total_cmp(&tau(b))))
    }

    /// What limits this case, in plain words.
    pub fn advice(&self) -> Option<String> {
        self.prediction.expected.as_ref().map(|own| own.bottleneck.in_words())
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
