//! `kind: comparison`: measured times and gains beside predicted ones.

use ladderlift_tables::records::{
    ByCase, Compared, ComparedGain, ExpectedTau, PredictedGain, PredictedTau, STEPS, SampleCost,
    Tau,
};
use ladderlift_tables::store::{Failure, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::stage::{Kind, Lineage, Output, Reader, RunLength, Stage, Variant, Work};
use crate::yaml::{List, Node};

pub const KIND: Kind =
    Kind { name: "comparison", version: 1, random: false, build, schema: Settings::json_schema };

/// A reliable time this many errors from a prediction at its own Γ is warned of.
const SUSPICIOUS: f64 = 4.0;

/// Sets each measured τ that has a prediction beside it.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `predict` stage.
    predictions: String,
    /// The `autocorrelation` stages with the measured times.
    times: List<String>,
    /// Whether to take the times that are expected with the pilot's memory, at its Γ. Default:
    /// `false`.
    expected: Option<bool>,
    /// The `averages` stages whose measured gains to compare too, in the table `gains` (none).
    gains: Option<List<String>>,
}

struct Comparison {
    settings: Settings,
    /// The lineage of each stage in `times`.
    measured: Vec<Lineage>,
    /// The lineage of each stage in `gains`.
    averaged: Vec<Lineage>,
    lineage: Lineage,
    /// Γ of the pilot.
    steps: u64,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let mut lineage = reader.stage(node, "predictions", &["predict"])?;
    let measured = reader.stages(node, "times", &["autocorrelation"])?;
    let averaged = match settings.gains {
        Some(_) if lineage.slow.is_empty() => {
            return Err(node.fault("gains", "the `predict` stage has no `observables`"));
        }
        Some(_) => reader.stages(node, "gains", &["averages"])?,
        None => Vec::new(),
    };
    measured
        .iter()
        .chain(&averaged)
        .try_for_each(|run| lineage.check_predicts(run, node, "predictions"))?;
    lineage.cases.retain(|case| {
        measured.iter().any(|own| own.cases.iter().any(|own| own.across(STEPS) == *case))
    });
    if lineage.cases.is_empty() {
        return Err(node.fault("times", "none of these cases is predicted"));
    }
    let steps = lineage.run().steps;
    // The runs differ in length, so the lineage states none.
    let without_length = |own: &Variant| Variant { run: RunLength::default(), ..own.clone() };
    lineage.variants = lineage.variants.iter().map(without_length).collect();
    Ok(Box::new(Comparison { settings, measured, averaged, lineage, steps }))
}

impl Comparison {
    fn predictions(&self, work: &Work<'_>) -> Result<ByCase<PredictedTau>, Failure> {
        let stored = work.input(&self.settings.predictions);
        if self.settings.expected != Some(true) {
            return self.lineage.read(stored);
        }
        let mut times = ByCase::default();
        for (case, row) in self.lineage.read::<ExpectedTau>(stored)?.iter() {
            let ExpectedTau { observable, tau, tau_error, reliable, .. } = row.clone();
            times.push(
                case,
                PredictedTau { observable, steps: self.steps as f64, tau, tau_error, reliable },
            );
        }
        match times.0.is_empty() {
            true => Err(Failure::other(format!(
                "`{}` has no expected times",
                self.settings.predictions
            ))),
            false => Ok(times),
        }
    }

    /// The gains that were measured at the pilot's Γ and on the ladder's coldest rung.
    fn gains(&self, stages: &[String], work: &Work<'_>) -> Result<ByCase<ComparedGain>, Failure> {
        let predictions: ByCase<PredictedGain> =
            self.lineage.read(work.input(&self.settings.predictions))?;
        let mut compared = ByCase::default();
        for (stage, lineage) in stages.iter().zip(&self.averaged) {
            for (case, row) in lineage.read::<SampleCost>(work.input(stage))?.iter() {
                let is_coldest = lineage
                    .betas(case)
                    .last()
                    .is_some_and(|cold| (cold - row.beta).abs() <= 1e-9 * cold.abs());
                let is_alike = is_coldest && lineage.variant(case).run.steps == self.steps;
                let mut found = predictions.of(&case.across(STEPS)).iter();
                let Some(found) = found.find(|own| is_alike && own.observable == row.observable)
                else {
                    continue;
                };
                let own = ComparedGain {
                    observable: row.observable.clone(),
                    stage: stage.clone(),
                    gain: row.gain,
                    gain_error: row.gain_error,
                    predicted: found.gain,
                    predicted_error: found.gain_error,
                    ratio: row.gain / found.gain,
                    ratio_error: libm::hypot(row.gain_error, found.gain_error) / found.gain,
                    reliable: row.reliable && row.gain.is_finite() && found.gain_reliable,
                };
                compared.push(&case.across(STEPS), own);
            }
        }
        Ok(compared)
    }
}

impl Stage for Comparison {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let predictions = self.predictions(work)?;
        let (mut compared, mut warnings) = (ByCase::default(), Vec::new());
        for (stage, lineage) in self.settings.times.iter().zip(&self.measured) {
            for (case, row) in lineage.read::<Tau>(work.input(stage))?.iter() {
                let (observable, steps) = (&row.observable, lineage.variant(case).run.steps);
                let Some(found) = predictions.for_run(case, observable, steps) else { continue };
                let (ratio, ratio_error) =
                    (row.tau / found.tau, libm::hypot(row.tau_error, found.tau_error) / found.tau);
                let deviation = (ratio - 1.0) / ratio_error;
                let (ideal, reliable) = (found.steps.is_nan(), row.reliable && found.reliable);
                if reliable && !ideal && deviation.abs() > SUSPICIOUS {
                    warnings.push(format!(
                        "{case}: τ of {observable} in `{stage}` is {deviation:.1} standard errors from its prediction"
                    ));
                }
                let own = Compared {
                    observable: observable.clone(),
                    stage: stage.clone(),
                    steps,
                    tau: row.tau,
                    tau_error: row.tau_error,
                    predicted: found.tau,
                    predicted_error: found.tau_error,
                    ratio,
                    ratio_error,
                    deviation,
                    ideal,
                    reliable,
                };
                // Γ is one of the row's own columns, whether or not it was swept.
                compared.push(&case.across(STEPS), own);
            }
        }
        output.record("comparison".into(), String::new(), warnings);
        if let Some(stages) = &self.settings.gains {
            output.rows(&self.lineage, &self.gains(stages, work)?)?;
        }
        output.rows(&self.lineage, &compared)
    }
}
