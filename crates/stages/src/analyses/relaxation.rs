//! `kind: relaxation`: each rung's own rate, and the fast-exchange limit of Rosta and Hummer.
//!
//! At a fixed β, C(t) = exp(−λt) has τ = coth(λ/2). If rungs were exchanged infinitely fast, the
//! rate would be the mean of the rungs' rates.

use ladderlift_tables::records::{Optimum, Rate};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::stage::{Kind, Reader, Stage};
use crate::yaml::Node;

pub const KIND: Kind =
    Kind { name: "relaxation", version: 3, random: false, build, schema: Settings::json_schema };

/// Cold rungs are too slow to measure, and too slow to matter: this share of the sum may be theirs.
const DOUBTFUL_SHARE: f64 = 0.02;

/// Measures how fast an observable relaxes on each rung, and from that the best τ that tempering
/// could give.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// A `sample` stage with `kernel: fixed` and `start: spread`.
    samples: String,
    /// The slow observable.
    observable: String,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.stage(node, "samples", &["sample"])?;
    if source.cases.iter().any(|case| case.kernel != "fixed" || case.rungs > source.run().chains) {
        return Err(node.fault(
            "samples",
            "the rates need `kernel: fixed`, `start: spread` and a chain for every rung",
        ));
    }
    let observables = source.narrowed(node, "observable")?.observables;
    per_case(Settings { observable: observables[0].clone(), ..settings }, node, source, observables)
}

impl Analysis for Settings {
    const DEPENDS_ON_PERIODS: bool = true;

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let homes: Vec<f64> =
            samples.series(samples.system.parameter().name)?.iter().map(|chain| chain[0]).collect();
        let series = samples.for_times(&self.observable)?;
        let (mut sum, mut variance, mut doubtful) = (0.0, 0.0, 0.0);
        let mut rates = Vec::new();
        for (rung, &beta) in samples.betas().iter().enumerate() {
            if !homes.contains(&beta) {
                return Err(Failure::other(format!(
                    "{}: no chain is on rung {rung}; use `start: spread`",
                    samples.case
                )));
            }
            let tau = samples.tau(&series.keeping(|chain| homes[chain] == beta));
            let rate = 2.0 * libm::atanh(1.0 / tau.value);
            // A rate is never in more doubt than its own size.
            let error = (2.0 * tau.error / (tau.value * tau.value - 1.0)).min(rate);
            let reliable = tau.doubt.is_none() && rate.is_finite();
            rates.push(Rate { rung, beta, rate, error, reliable });
            (sum, variance) = (sum + rate, variance + error * error);
            doubtful += if reliable { 0.0 } else { rate };
        }
        let rungs = samples.case.rungs as f64;
        let (rate, error) = (sum / rungs, variance.sqrt() / rungs);
        let reliable = doubtful <= DOUBTFUL_SHARE * sum;
        let doubt = if reliable {
            ""
        } else {
            "too much of the mean rate comes from rungs whose own is unreliable"
        };
        if !reliable {
            findings.warn(doubt);
        }
        let tau = 1.0 / libm::tanh(rate / 2.0);
        let (observable, tau_error) = (self.observable.clone(), 0.5 * (tau * tau - 1.0) * error);
        findings.add(&rates)?;
        findings.add(&[Optimum {
            observable,
            tau,
            tau_error,
            reliable,
            doubt: doubt.into(),
            rate,
            rate_error: error,
        }])
    }
}
