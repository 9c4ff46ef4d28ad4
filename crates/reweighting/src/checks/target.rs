//! The results of a checked run at one β. What is known to be wrong is NaN.

use ladderlift_autocorrelation::without_direction;

use super::checked::Checked;
use super::laws::Law;
use super::observable::Observable;
use crate::bins::{Bins, LARGEST_BIN_ERROR};
use crate::estimator::State;
use crate::{Doubt, Estimate};

/// A result, its standard error, and whether to trust them.
#[derive(Clone, Copy, Debug)]
pub struct Judged {
    pub value: f64,
    pub error: f64,
    pub reliable: bool,
}

impl Judged {
    pub const NULL: Self = Self { value: f64::NAN, error: f64::NAN, reliable: false };

    pub fn times(self, factor: f64) -> Self {
        Self { value: factor * self.value, error: factor * self.error, ..self }
    }

    /// The same verdict on a value that rests on more measurements of the same run.
    pub fn refined(self, Estimate { value, error }: Estimate) -> Self {
        if self.value.is_nan() { self } else { Self { value, error, ..self } }
    }
}

pub struct Target<'a> {
    checked: &'a Checked<'a>,
    state: Box<dyn State + 'a>,
    beta: f64,
    /// What the samples lack at this β.
    pub doubt: Option<Doubt>,
    /// Why the results taken so far are null or unreliable, beside the run's own warnings.
    pub warnings: Vec<String>,
}

impl<'a> Checked<'a> {
    pub fn at(&'a self, beta: f64) -> Target<'a> {
        let (state, name) = (self.mbar.at(beta), || self.run.name(beta));
        let doubt = state.doubt();
        let warning = doubt.as_ref().map(|doubt| match doubt {
            Doubt::OutsideSampledRange { .. } => {
                format!("{} is outside the sampled range, so its results are extrapolated", name())
            }
            Doubt::FewEffectiveSamples { effective, .. } => format!(
                "only {effective:.0} samples count at {}; sample longer, or add a rung near it",
                name()
            ),
            _ => format!(
                "a few chains or stretches hold nearly all the weight at {}; sample longer",
                name()
            ),
        });
        Target { checked: self, state, beta, doubt, warnings: Vec::from_iter(warning) }
    }
}

impl Target<'_> {
    fn judge(&self, Estimate { value, error }: Estimate) -> Judged {
        // An error from B blocks is itself uncertain: Student's t has the variance (B − 1)/(B − 3).
        let blocks = self.checked.blocks.blocking.count() as f64;
        let error = error * ((blocks - 1.0) / (blocks - 3.0)).sqrt();
        let reliable = self.checked.is_sound() && self.doubt.is_none() && error.is_finite();
        if self.checked.is_wrong { Judged::NULL } else { Judged { value, error, reliable } }
    }

    /// −ln Z, less that of the first rung.
    pub fn free_energy(&mut self) -> Judged {
        let Checked { run, tied_to, of_reference, .. } = self.checked;
        let is_outside =
            |doubt: &Option<Doubt>| matches!(doubt, Some(Doubt::OutsideSampledRange { .. }));
        let first = run.name(run.betas[0]);
        let is_rung =
            run.betas.get(run.betas.partition_point(|&own| own < self.beta)) == Some(&self.beta);
        if is_outside(of_reference) {
            self.warnings.push(format!(
                "the free energies are null: they are measured from {first}, which no chain visited"
            ));
            return Judged::NULL;
        } else if self.beta > *tied_to || (is_rung && is_outside(&self.doubt)) {
            return Judged::NULL;
        } else if of_reference.is_some() {
            self.warnings.push(format!(
                "the free energies are unreliable: they are measured from {first}, where too few samples count"
            ));
        }
        let found = self.judge(self.state.free_energy());
        Judged { reliable: found.reliable && of_reference.is_none(), ..found }
    }

    pub fn energy(&self) -> Judged {
        self.if_finite(self.state.energy())
    }

    pub fn energy_variance(&self) -> Judged {
        self.if_finite(self.state.energy_variance())
    }

    /// The energy's moments are infinite where forbidden points have a weight.
    fn if_finite(&self, moment: Estimate) -> Judged {
        let (found, is_infinite) =
            (self.judge(moment), self.checked.run.has_forbidden && self.beta <= 0.0);
        if is_infinite { Judged::NULL } else { found }
    }

    /// (Σw)²/Σw² over τ.
    pub fn effective_samples(&self) -> f64 {
        self.state.effective_samples() / self.checked.blocks.tau.max(1.0)
    }

    /// The mean, or for an angle the mean direction.
    pub fn average(&mut self, observable: &Observable<'_>) -> Judged {
        let (quantity, warning) = (observable.quantity, observable.warning(false));
        self.warnings.extend(warning.clone());
        let mean = |factors: [f64; 2]| {
            self.state.combination(&Vec::from_iter(factors.into_iter().zip(observable.sums())))
        };
        let found = match (observable.law, quantity.period) {
            (Law::Unknown(_), _) => return Judged::NULL,
            (Law::Equipartition { share, .. }, _) => {
                let (potential, error) = (mean([1.0, 0.0]), share.error / self.beta);
                // The two parts' correlation is taken to be at most a half.
                let variance = potential.error.powi(2) + error * (potential.error + error);
                Estimate {
                    value: potential.value + share.value / self.beta,
                    error: variance.sqrt(),
                }
            }
            (_, None) => mean([1.0, 1.0 / self.beta]),
            (_, Some(period)) => {
                let parts = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(mean);
                match period.mean(parts.map(|part| (part.value, part.error))) {
                    Some((value, error)) => Estimate { value, error },
                    None => {
                        let name = self.checked.run.name(self.beta);
                        self.warnings
                            .push(format!("at {name}, {}", without_direction(&quantity.name)));
                        return Judged::NULL;
                    }
                }
            }
        };
        let found = self.judge(found);
        Judged { reliable: found.reliable && warning.is_none(), ..found }
    }

    /// −ln of the probability density in each bin, counted along the first of the `axes` first.
    pub fn profile(&mut self, axes: &[(&Observable<'_>, Bins)]) -> Vec<Judged> {
        let count = axes.iter().map(|(_, bins)| bins.count).product();
        let warnings = Vec::from_iter(axes.iter().filter_map(|(own, _)| own.warning(true)));
        let is_sound = warnings.is_empty();
        self.warnings.extend(warnings);
        if axes.iter().any(|(own, _)| !matches!(own.law, Law::Position | Law::Kinetic(_))) {
            return vec![Judged::NULL; count];
        }
        let bin_of = |row: usize| {
            axes.iter().rev().try_fold(0, |line, (observable, bins)| {
                Some(line * bins.count + bins.holding(observable.value(row, self.beta))?)
            })
        };
        let log_volume = libm::log(axes.iter().map(|(_, bins)| bins.width()).product());
        let judge = |Estimate { value, error }| {
            let found = self.judge(Estimate { value: value + log_volume, error });
            Judged {
                reliable: found.reliable && is_sound && found.error <= LARGEST_BIN_ERROR,
                ..found
            }
        };
        let bins = self.state.profile(count, &bin_of).into_iter();
        bins.map(|bin| bin.map_or(Judged::NULL, judge)).collect()
    }
}
