//! The rows about slow observables: their states, their crossings, and what each case gains for them.

use ladderlift_prediction::{Gain, Pilot};
use ladderlift_reweighting::kelvin;
use ladderlift_tables::records::{FittedCrossings, PredictedGain, SlowState};

use crate::PredictedCase;

impl PredictedCase {
    /// There is a row for each of the `pilot`'s observables, or one that is null if it has none.
    pub(super) fn gains(&self, pilot: &Pilot) -> Vec<PredictedGain> {
        let row = |name: &str, found: Option<&Gain>| {
            let number = |of: fn(&Gain) -> f64| found.map_or(f64::NAN, of);
            PredictedGain {
                observable: name.into(),
                expected_tau_observable: number(|own| own.tau.value),
                expected_tau_observable_error: number(|own| own.tau.error),
                tau_observable_at_least: number(|own| own.tau.bounds[0]),
                iterations_per_sample: number(|own| own.cost.value),
                iterations_per_sample_error: number(|own| own.cost.error),
                gain: number(|own| own.gain.value),
                gain_error: number(|own| own.gain.error),
                gain_at_least: number(|own| own.gain.bounds[0]),
                gain_reliable: found.is_some_and(|own| own.doubts[1].is_none()),
            }
        };
        let all = pilot.observables.iter().zip(&self.prediction.gains);
        let none = pilot.observables.is_empty().then(|| row("", None));
        all.map(|(observable, gain)| row(&observable.name, Some(gain))).chain(none).collect()
    }

    /// The place of the observable whose samples cost most, among those that crossed often enough.
    pub(super) fn slowest(&self) -> Option<usize> {
        let costs = self.prediction.gains.iter().map(|own| own.cost.likeliest).enumerate();
        costs.filter(|own| own.1.is_finite()).max_by(|a, b| a.1.total_cmp(&b.1)).map(|own| own.0)
    }
}

pub fn slow_states(pilot: &Pilot) -> Vec<SlowState> {
    let rows = pilot.observables.iter().flat_map(|observable| {
        observable.states.iter().enumerate().map(|(state, own)| SlowState {
            observable: observable.name.clone(),
            state,
            from: own.core[0],
            to: own.core[1],
            share: own.share,
            crossings: own.crossings,
        })
    });
    rows.collect()
}

pub fn fitted_crossings(pilot: &Pilot) -> Vec<FittedCrossings> {
    let rows = pilot.observables.iter().flat_map(|observable| {
        observable.crossed.iter().map(|own| FittedCrossings {
            observable: observable.name.clone(),
            beta: own.beta,
            temperature: kelvin(own.beta, pilot.boltzmann).unwrap_or(f64::NAN),
            rows: own.rows,
            crossings: own.counted,
            fitted: own.fitted,
        })
    });
    rows.collect()
}
