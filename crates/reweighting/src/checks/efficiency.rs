//! How many rows of a run are worth one independent sample at the wanted β.

use ladderlift_autocorrelation::{integrated_time, slices};

use super::checked::Checked;
use super::laws::Law;
use super::observable::Observable;
use super::target::Judged;

/// A run that gives a larger error has few effective samples, and tends to find too low a cost.
const LARGEST_RELATIVE_ERROR: f64 = 0.2;

/// What an average costs.
#[derive(Clone, Copy)]
pub struct Efficiency {
    /// N·Var(⟨f⟩)/Var(f), for N rows. For a plain run it is τ.
    pub rows_per_sample: Judged,
    /// Var(f)/N: the variance of the average of so many independent samples.
    independent: f64,
    blocks: f64,
}

impl Efficiency {
    /// The same for an average that also uses measurements between the rows, and has this `error`.
    pub fn with_error(self, error: f64) -> Self {
        let value = error * error / self.independent;
        let error = value * (2.0 / (self.blocks - 1.0)).sqrt();
        let reliable = self.rows_per_sample.reliable && error <= LARGEST_RELATIVE_ERROR * value;
        Self { rows_per_sample: Judged { value, error, reliable }, ..self }
    }
}

impl Checked<'_> {
    /// Whether all rows were drawn at `beta`, with no tempering.
    pub fn is_plain_at(&self, beta: f64) -> bool {
        let (first, rungs) = (self.run.rungs[0], &self.run.rungs);
        (self.run.betas[first as usize] - beta).abs() <= 1e-9 * beta.abs()
            && rungs.iter().all(|&rung| rung == first)
    }

    /// The efficiency at `beta` of the average of an `observable`, or else of the energy.
    ///
    /// The average's variance is Var(ψ)·τ(ψ), where ψ is each row's influence on it.
    pub fn efficiency(&self, beta: f64, observable: Option<&Observable<'_>>) -> Efficiency {
        let (state, mut target) = (self.mbar.at(beta), self.at(beta));
        let average = match observable {
            Some(observable) => target.average(observable),
            None => target.energy(),
        };
        let blocks = self.blocks.blocking.count() as f64;
        let none = Efficiency { rows_per_sample: Judged::NULL, independent: f64::NAN, blocks };
        // Of such a column only the mean is known at another temperature, and not the variance.
        let lacks_variance =
            |own: &Observable<'_>| !matches!(own.law, Law::Position | Law::Kinetic(_));
        if average.value.is_nan() || observable.is_some_and(lacks_variance) {
            return none;
        }
        // The error of an angle's mean direction μ is that of ⟨sin(θ − μ)⟩.
        let deviation = |row: usize| match observable.map(|own| (own, own.quantity.period)) {
            Some((own, Some(period))) => {
                period.sine_and_cosine(own.value(row, beta) - average.value).0
            }
            Some((own, None)) => own.value(row, beta) - average.value,
            None => self.blocks.energies[row] - average.value,
        };
        let (mut terms, mut variance) = (state.sample_weights(), 0.0);
        for (row, term) in terms.iter_mut().enumerate() {
            let deviation = deviation(row);
            *term *= deviation;
            variance += *term * deviation;
        }
        let run = self.run;
        let influences = state.influences(terms, &|row| run.betas[run.rungs[row] as usize]);
        // The replicas of an ensemble are not independent, so their influences are added up.
        let of_ensemble = |replicas: &[std::ops::Range<usize>]| {
            let mut sums = vec![0.0; replicas.iter().map(|own| own.len()).max().unwrap_or(0)];
            for replica in replicas {
                sums.iter_mut()
                    .zip(&influences[replica.clone()])
                    .for_each(|(sum, own)| *sum += own);
            }
            sums
        };
        let series = Vec::from_iter(run.chains.chunks(run.replicas).map(of_ensemble));
        let Ok(time) = integrated_time(&slices(&series)) else { return none };

        let (rows, independent) = (run.rungs.len() as f64, variance / run.rungs.len() as f64);
        let value = time.samples as f64 * time.variance * time.tau / independent;
        // The ratio of the two variances is uncertain too, by about 1/√(effective samples).
        let error = value * libm::hypot(time.error / time.tau, (value / rows).sqrt());
        let reliable =
            average.reliable && time.reliable() && error <= LARGEST_RELATIVE_ERROR * value;
        Efficiency { rows_per_sample: Judged { value, error, reliable }, independent, blocks }
    }
}
