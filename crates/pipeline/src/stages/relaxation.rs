//! `kind: relaxation`: each rung's own rate, and the fast-exchange limit of Rosta and Hummer.
//!
//! At a fixed β, C(t) = exp(−λt) has τ = coth(λ/2). If rungs were exchanged infinitely fast, the
//! rate would be the mean of the rungs' rates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::autocorrelation::tau_table;
use super::samples::Samples;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Node, Problem};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "relaxation", version: 1, random: false, build, schema: Settings::json_schema };

/// Cold rungs are too slow to measure, and too slow to matter: this share of the sum may be theirs.
const DOUBTFUL_SHARE: f64 = 0.02;

/// The relaxation rate on each rung, and its mean over the ladder.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// A `sample` stage with `kernel: fixed` and `start: spread`.
    samples: String,
    /// The slow observable.
    observable: String,
    #[serde(skip)]
    parameter: &'static str,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.stage(node, "samples", &["sample"])?;
    if source.cases.iter().any(|case| case.kernel != "fixed" || case.rungs > source.run.chains) {
        return Err(node.fault(
            "samples",
            "the rates need `kernel: fixed`, `start: spread` and a chain for every rung",
        ));
    }
    let observables = source.narrowed(node, "observable")?.observables;
    analysis::stage(
        Settings {
            observable: observables[0].clone(),
            parameter: source.system.parameter().name,
            ..settings
        },
        node,
        source,
        observables,
    )
}

impl Analysis for Settings {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        let rates = CaseId::table()
            .integers(&["rung"])
            .floats(&[self.parameter, "rate", "error"])
            .flags(&["reliable"]);
        vec![("rates", rates), ("tau", tau_table().floats(&["rate", "rate_error"]))]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let homes: Vec<f64> =
            samples.series(self.parameter)?.iter().map(|chain| chain[0]).collect();
        let (rows, means) = (samples.series(&self.observable)?, samples.means(&self.observable)?);
        let (mut sum, mut variance, mut doubtful) = (0.0, 0.0, 0.0);
        for (rung, &beta) in samples.betas().iter().enumerate() {
            let own = |all: &Vec<Vec<f64>>| -> Vec<Vec<f64>> {
                all.iter()
                    .zip(&homes)
                    .filter(|(_, home)| **home == beta)
                    .map(|(chain, _)| chain.clone())
                    .collect()
            };
            if !homes.contains(&beta) {
                return Err(Failure::other(format!(
                    "{}: no chain is on rung {rung}; use `start: spread`",
                    samples.case
                )));
            }
            let tau = samples.tau(&own(&rows), means.as_ref().map(own).as_deref());
            let rate = 2.0 * libm::atanh(1.0 / tau.value);
            // A rate is never in more doubt than its own size.
            let error = (2.0 * tau.error / (tau.value * tau.value - 1.0)).min(rate);
            let reliable = tau.doubt.is_none() && rate.is_finite();
            findings.push("rates", cells![rung, beta, rate, error, reliable]);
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
        findings.push(
            "tau",
            cells![
                &self.observable,
                tau,
                0.5 * (tau * tau - 1.0) * error,
                reliable,
                doubt,
                rate,
                error
            ],
        );
        Ok(())
    }
}
