//! `kind: comparison`: measured times beside predicted ones.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::predict::prediction;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{List, Node, Problem};
use crate::plan::Reader;
use crate::stage::{Kind, Lineage, Output, Stage, Work};
use crate::store::files;
use crate::table::cells;

pub(super) const KIND: Kind =
    Kind { name: "comparison", version: 1, random: false, build, schema: Settings::json_schema };

/// A reliable time this many errors from a prediction at its own Γ is warned of.
const SUSPICIOUS: f64 = 4.0;

/// Each measured τ that has a prediction, beside it.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `predict` stage.
    predictions: String,
    /// The `autocorrelation` stages.
    times: List<String>,
}

struct Comparison {
    settings: Settings,
    /// Of each stage in `times`.
    measured: Vec<Lineage>,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let mut lineage = reader.stage(node, "predictions", &["predict"])?;
    let measured = reader.stages(node, "times", &["autocorrelation"])?;
    measured.iter().try_for_each(|run| lineage.check_predicts(run, node, "predictions"))?;
    lineage.cases.retain(|case| measured.iter().any(|own| own.cases.contains(case)));
    if lineage.cases.is_empty() {
        return Err(node.fault("times", "none of these cases is predicted"));
    }
    // The runs differ in length, so the lineage states none.
    lineage.run = Default::default();
    Ok(Box::new(Comparison { settings, measured, lineage }))
}

impl Stage for Comparison {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let predictions = work.input(&self.settings.predictions).table("tau")?;
        let mut table = (CaseId::table().texts(&["observable", "stage"]).integers(&["steps"]))
            .floats(&["tau", "tau_error", "predicted", "predicted_error"])
            .floats(&["ratio", "ratio_error", "deviation"])
            .flags(&["ideal", "reliable"]);
        let mut warnings = Vec::new();
        for (stage, lineage) in self.settings.times.iter().zip(&self.measured) {
            let (times, steps) = (work.input(stage).table("tau")?, lineage.run.steps);
            for row in times.rows() {
                let observable = row.text("observable");
                let case = lineage.cases.iter().copied().find(|case| case.owns(&row));
                let found =
                    case.and_then(|case| prediction(predictions.rows(), case, observable, steps));
                let Some((case, found)) = case.zip(found) else { continue };
                let [(tau, error), (predicted, spread)] =
                    [row, found].map(|row| (row.number("tau"), row.number("tau_error")));
                let (ratio, ratio_error) =
                    (tau / predicted, libm::hypot(error, spread) / predicted);
                let deviation = (ratio - 1.0) / ratio_error;
                let (ideal, reliable) = (
                    found.number("steps").is_nan(),
                    row.flag("reliable") && found.flag("reliable"),
                );
                if reliable && !ideal && deviation.abs() > SUSPICIOUS {
                    warnings.push(format!(
                        "{case}: τ of {observable} in `{stage}` is {deviation:.1} errors from its prediction"
                    ));
                }
                let times = cells![observable, stage, steps, tau, error, predicted, spread];
                table.push(case.row(times).chain(cells![
                    ratio,
                    ratio_error,
                    deviation,
                    ideal,
                    reliable
                ]));
            }
        }
        output.record("comparison".into(), String::new(), warnings);
        output.table("comparison", &table)
    }
}
