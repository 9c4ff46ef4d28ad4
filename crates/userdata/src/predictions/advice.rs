//! What a recommended case means for the user, in words.

use ladderlift_prediction::{Gain, Observable, Pilot, Uncertain};
use ladderlift_reweighting::kelvin;

use crate::PredictedCase;

/// A smaller gain is not worth the weights that must be found first.
const WORTHWHILE: f64 = 1.25;

impl PredictedCase {
    /// What this case gains for each observable, or else what limits it. An iteration has so many `steps`, if known.
    pub fn advice(&self, pilot: &Pilot, steps: Option<u64>) -> Option<String> {
        if pilot.observables.is_empty() {
            return self.prediction.expected.as_ref().map(|own| own.bottleneck.in_words());
        }
        let all = pilot.observables.iter().zip(&self.prediction.gains);
        let sentences = all.map(|(observable, gain)| {
            self.verdict(pilot, observable, gain) + &self.budget(observable, gain, steps)
        });
        Some(Vec::from_iter(sentences).join("\n"))
    }

    fn verdict(
        &self,
        pilot: &Pilot,
        observable: &Observable,
        Gain { tau, gain, .. }: &Gain,
    ) -> String {
        let [hot, cold] = self.ends.map(|beta| match kelvin(beta, pilot.boltzmann) {
            Some(kelvin) => format!("{} K", rounded(kelvin, 4)),
            None => format!("β = {}", rounded(beta, 4)),
        });
        let ladder = format!("{} on {} rungs up to {hot}", self.case.kernel, self.case.rungs);
        let (name, Uncertain { value, error, bounds: [least, most], .. }) =
            (&observable.name, gain);
        let sooner = |factor: String| {
            format!(
                "Tempering pays for `{name}`: {ladder} gives its average {factor} times sooner than a plain run at {cold}."
            )
        };
        let gain = format!("{} ± {}", rounded(*value, 2), rounded(*error, 2));
        if observable.too_few_crossings().is_some() {
            let (tau, least) = (rounded(tau.bounds[0], 2), rounded(*least, 2));
            format!(
                "`{name}` crossed too seldom to tell whether tempering pays. Under {ladder}, its τ is at least {tau} iterations, and the gain at least {least}."
            )
        } else if *most < 1.0 && !observable.follows_a_slower_variable {
            let loss = if value.is_nan() {
                format!("at least {}", rounded(most.recip(), 2))
            } else {
                rounded(value.recip(), 2).to_string()
            };
            format!(
                "Tempering will not pay for `{name}`: at {cold}, a plain run gives its average {loss} times sooner than {ladder}."
            )
        } else if value.is_nan() && *least >= WORTHWHILE {
            sooner(format!("at least {}", rounded(*least, 2)))
        } else if value.is_nan() {
            format!(
                "The pilot cannot tell whether tempering pays for `{name}`: {ladder} has a gain between {} and {}.",
                rounded(*least, 2),
                rounded(*most, 2)
            )
        } else if *value >= WORTHWHILE && *least > 1.0 {
            sooner(gain)
        } else {
            format!(
                "Tempering may not pay for `{name}`: {ladder} has a gain of {gain}, where a plain run has 1."
            )
        }
    }

    /// How long a run must be for a round error, of a tenth of the observable's spread or less.
    fn budget(
        &self,
        observable: &Observable,
        Gain { cost, gain, .. }: &Gain,
        steps: Option<u64>,
    ) -> String {
        let spread = observable.deviation(self.ends[1]);
        let error = libm::exp10(libm::log10(0.1 * spread).floor());
        let (unit, each) = steps.map_or(("iterations", 1.0), |steps| ("steps", steps as f64));
        let tempered = each * cost.value * (spread / error).powi(2);
        let start =
            format!(" An error of {} needs about {:.1e} {unit}", rounded(error, 1), tempered);
        match (tempered.is_finite(), gain.value.is_finite()) {
            (false, _) => String::new(),
            (true, false) => start + ".",
            (true, true) => format!("{start} with it, and {:.1e} without.", tempered * gain.value),
        }
    }
}

/// The `value` to so many significant `digits`.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
