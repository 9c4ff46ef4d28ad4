//! The rows of autocorrelation times: measured, fitted and predicted.

use crate::records::by_case::{ByCase, OfObservable};
use crate::records::case::CaseId;
use crate::records::reweighted::Average;
use crate::records::runs::HistoryPoint;
use crate::records::swept::STEPS;

crate::record! {
    /// The autocorrelation time of each observable.
    pub struct Tau in "tau" {
        /// The name of the observable.
        observable: String,
        /// τ = 1 + 2ΣC(t), in iterations. So many iterations are worth one independent sample.
        tau: f64,
        tau_error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
        /// Why it is not reliable. It is empty if it is.
        doubt: String,
    }

    /// The autocorrelation function C(t) of each observable.
    pub struct Correlation in "acf" {
        /// The name of the observable.
        observable: String,
        /// The lag t, in iterations.
        lag: u64,
        /// The correlation of values t iterations apart. It is 1 at t = 0.
        value: f64,
        /// Its standard error.
        error: f64,
    }

    /// How often an observable changed its slow state on one rung. One that has no slow states has no rows, and nor has a tempered run with `record_every` above 1.
    pub struct StateCrossings in "crossings" {
        /// What crosses.
        observable: String,
        /// The rung, counted from the hottest, which is 0.
        rung: usize,
        /// Its inverse temperature.
        beta: f64,
        /// The number of slow states that were found, over all rungs.
        states: usize,
        /// The crossings that passed from one side to the other on this rung.
        crossings: u64,
        /// The iterations that the chains spent on this rung.
        iterations: u64,
    }

    /// What the usual estimators of τ, which cut the sum of C(t) short, give on runs of the chosen
    /// length.
    pub struct WindowedTau in "windows" {
        /// The name of the observable.
        observable: String,
        /// The estimator.
        variant: String,
        /// Its mean over the runs, in iterations.
        tau: f64,
        /// The scatter of a single run of that length, and not the error of the mean.
        tau_error: f64,
        /// The number of runs that the samples were cut into.
        runs: usize,
        /// Whether the estimator gave a number.
        reliable: bool,
    }

    /// A fit of τ = prefactor · x^z over the cases that differ only in x, the key that `against`
    /// names. That key has no column here.
    pub struct Exponent in "exponents" {
        /// The name of the observable.
        observable: String,
        /// The exponent.
        z: f64,
        z_error: f64,
        /// The fitted τ at x = 1.
        prefactor: f64,
        /// χ² of the fit. A good one has about `points` − 2.
        chi_squared: f64,
        /// The number of times in the fit. Unreliable ones are left out if three others remain.
        points: usize,
        /// Whether the times in the fit are reliable.
        reliable: bool,
    }

    /// How fast the observable relaxes on each rung, without tempering.
    pub struct Rate in "rates" {
        /// The rung, counted from 0, the hottest.
        rung: usize,
        /// The inverse temperature β of the rung.
        beta: f64,
        /// The rate r, per iteration, for which C(t) = exp(−rt) has the rung's τ.
        rate: f64,
        /// Its standard error.
        error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
    }

    /// The τ that tempering would give if the rung changed infinitely fast.
    pub struct Optimum in "tau" {
        /// The name of the observable.
        observable: String,
        /// τ in that limit, in iterations.
        tau: f64,
        tau_error: f64,
        /// Whether the result has passed every check.
        reliable: bool,
        /// Why it is not reliable. It is empty if it is.
        doubt: String,
        /// The mean of the rungs' rates, which gives that τ.
        rate: f64,
        rate_error: f64,
    }

    /// The time of one observable in the reduced chain, which has the pilot's memory.
    pub struct ExpectedTau in "expected" {
        /// The name of the observable.
        observable: String,
        /// The τ to expect, in iterations.
        tau: f64,
        tau_error: f64,
        /// Whether the pilot is good enough to trust τ.
        reliable: bool,
        /// Why τ is not reliable, if it is not.
        doubt: String,
    }

    /// One predicted time.
    pub struct PredictedTau in "tau" {
        /// The name of the observable.
        observable: String,
        /// Γ, the steps of an iteration. It is null in the ideal limit, where each iteration draws a fresh configuration.
        steps: f64,
        /// The predicted τ, in iterations.
        tau: f64,
        tau_error: f64,
        /// Whether the density of states is good enough to trust τ.
        reliable: bool,
    }

    /// One predicted time, under another reading of the paper's kernels.
    pub struct RereadTau in "readings" {
        /// The name of the observable.
        observable: String,
        /// Γ, the steps of an iteration. It is null in the ideal limit, where each iteration draws a fresh configuration.
        steps: f64,
        /// The predicted τ, in iterations.
        tau: f64,
        tau_error: f64,
        /// Whether the density of states is good enough to trust τ.
        reliable: bool,
        /// The reading, in words.
        variant: String,
    }

    /// Each measured τ beside its prediction.
    pub struct Compared in "comparison" {
        /// The name of the observable.
        observable: String,
        /// The `autocorrelation` stage that measured it.
        stage: String,
        /// Γ, the steps between two rung moves in that run.
        steps: u64,
        /// The measured τ, in iterations.
        tau: f64,
        tau_error: f64,
        /// The predicted τ.
        predicted: f64,
        predicted_error: f64,
        /// The measured τ over the predicted one.
        ratio: f64,
        ratio_error: f64,
        /// Their difference, in standard errors.
        deviation: f64,
        /// Whether the prediction is the ideal limit, in which each iteration draws a fresh
        /// configuration.
        ideal: bool,
        /// Whether both are reliable.
        reliable: bool,
    }
}

macro_rules! of_observable {
    ($($record:ty),*) => {$(
        impl OfObservable for $record {
            fn observable(&self) -> &str {
                &self.observable
            }
        }
    )*};
}
of_observable!(
    Average,
    Compared,
    Correlation,
    ExpectedTau,
    Exponent,
    HistoryPoint,
    Optimum,
    PredictedTau,
    StateCrossings,
    Tau
);

impl ByCase<PredictedTau> {
    /// The prediction for a `case` whose runs have so many `steps`, or else the ideal limit.
    pub fn for_run(&self, case: &CaseId, observable: &str, steps: u64) -> Option<&PredictedTau> {
        let mut own = self.about(&case.across(STEPS), observable).into_iter();
        own.rfind(|row| row.steps == steps as f64 || row.steps.is_nan())
    }
}
