//! The rows of autocorrelation times: measured, fitted and predicted.

use crate::records::by_case::{ByCase, OfObservable};
use crate::records::case::CaseId;
use crate::records::reweighted::Average;
use crate::records::runs::HistoryPoint;
use crate::records::swept::STEPS;

crate::record! {
    /// The integrated time of an observable, in iterations.
    pub struct Tau in "tau" {
        observable: String,
        tau: f64,
        tau_error: f64,
        reliable: bool,
        doubt: String,
    }

    /// C(t) at one lag.
    pub struct Correlation in "acf" {
        observable: String,
        lag: u64,
        value: f64,
        error: f64,
    }

    /// What one of the usual estimators makes of τ.
    pub struct WindowedTau in "windows" {
        observable: String,
        variant: String,
        tau: f64,
        tau_error: f64,
        runs: usize,
        reliable: bool,
    }

    /// A fit of τ = prefactor · x^z over the cases that differ only in x.
    pub struct Exponent in "exponents" {
        observable: String,
        z: f64,
        z_error: f64,
        prefactor: f64,
        chi_squared: f64,
        points: usize,
        reliable: bool,
    }

    /// How fast an observable relaxes on one rung.
    pub struct Rate in "rates" {
        rung: usize,
        beta: f64,
        rate: f64,
        error: f64,
        reliable: bool,
    }

    /// The time under infinitely fast rung moves, and the mean rate that gives it.
    pub struct Optimum in "tau" {
        observable: String,
        tau: f64,
        tau_error: f64,
        reliable: bool,
        doubt: String,
        rate: f64,
        rate_error: f64,
    }

    /// The time of one observable in the reduced chain, which has the pilot's memory.
    pub struct ExpectedTau in "expected" {
        observable: String,
        tau: f64,
        tau_error: f64,
        reliable: bool,
        doubt: String,
    }

    /// One predicted time.
    pub struct PredictedTau in "tau" {
        observable: String,
        /// It is NaN for the ideal limit.
        steps: f64,
        tau: f64,
        tau_error: f64,
        reliable: bool,
    }

    /// One predicted time, under another reading of the paper's kernels.
    pub struct RereadTau in "readings" {
        observable: String,
        steps: f64,
        tau: f64,
        tau_error: f64,
        reliable: bool,
        variant: String,
    }

    /// A measured time beside its prediction.
    pub struct Compared in "comparison" {
        observable: String,
        stage: String,
        steps: u64,
        tau: f64,
        tau_error: f64,
        predicted: f64,
        predicted_error: f64,
        ratio: f64,
        ratio_error: f64,
        /// The gap in standard errors.
        deviation: f64,
        ideal: bool,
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
    Tau
);

impl ByCase<PredictedTau> {
    /// The prediction for a `case` whose runs have so many `steps`, or else the ideal limit.
    pub fn for_run(&self, case: &CaseId, observable: &str, steps: u64) -> Option<&PredictedTau> {
        let mut own = self.about(&case.across(STEPS), observable).into_iter();
        own.rfind(|row| row.steps == steps as f64 || row.steps.is_nan())
    }
}
