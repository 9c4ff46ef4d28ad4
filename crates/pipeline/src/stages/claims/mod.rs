//! `kind: claims`: stated numbers and rankings beside ours, each with a verdict.

mod basis;
mod file;
mod finding;
mod quantity;
mod verdict;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::basis::Basis;
use self::file::Claim;
use self::finding::Finding;
use self::verdict::{Measured, Verdict};
use super::predict::variants;
use crate::Failure;
use crate::input::{Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Kind, Output, Stage, Work};
use crate::table::{Row, Table, Value, cells};

pub(super) const KIND: Kind =
    Kind { name: "claims", version: 2, random: false, build, schema: Settings::json_schema };

/// Judges the claims in a file by this pipeline's results.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The file of claims, relative to this one.
    #[expect(dead_code, reason = "read through the reader")]
    file: String,
    /// What this pipeline runs in place of the system that the claims are about. They then stay untested.
    stand_in: Option<String>,
    /// A `predict` stage, for the column `predicted` (none).
    predictions: Option<String>,
}

#[derive(Serialize)]
struct Claims {
    stand_in: Option<String>,
    predictions: Option<String>,
    figure: String,
    claims: Vec<Claim>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { stand_in, predictions, .. } = node.parse()?;
    let predicted = predictions
        .as_ref()
        .map(|_| reader.stage(node, "predictions", &["predict"]))
        .transpose()?;
    // The claims go into the settings, so the file's comments do not count.
    let (path, bytes) = reader.unhashed_file(node, "file", limits::YAML_BYTES)?;
    let (figure, claims) = file::read(&bytes, reader).map_err(|problem| problem.in_file(&path))?;
    if let Some(predicted) = predicted {
        let mut quantities = claims.iter().flat_map(|claim| claim.to.iter().chain([&claim.of]));
        quantities.try_for_each(|quantity| {
            predicted.check_predicts(&quantity.lineage, node, "predictions")
        })?;
    }
    Ok(Box::new(Claims { stand_in, predictions, figure, claims }))
}

impl Claims {
    fn row(&self, claim: &Claim, finding: &Finding, predicted: Measured) -> Vec<Value> {
        let Finding { ours, verdict, detail, .. } = finding;
        let (verdict, stand_in) = match &self.stand_in {
            Some(name) => (Verdict::Untested, cells![name, ours.value, ours.error, verdict.name()]),
            None => (*verdict, cells!["", None, None, ""]),
        };
        let decided_by =
            (verdict == Verdict::Inconclusive).then(|| claim.deciding_run(*ours, predicted));
        let explanation = if verdict == Verdict::Differs { &claim.explanation } else { "" };
        let numbers =
            cells![claim.statement.paper_value(), ours.value, ours.error, predicted.value];
        let words =
            cells![verdict.name(), claim.statement.name(), &claim.says, &claim.place, detail];
        let notes =
            cells![predicted.error, &claim.panel, decided_by.unwrap_or_default(), explanation];
        [
            &cells![&claim.id, &self.figure][..],
            &numbers,
            &words,
            &cells![ours.reliable],
            &stand_in,
            &notes,
        ]
        .concat()
    }
}

/// Adds what other estimators and other `readings` give for a claim that differs.
fn explain(
    claim: &Claim,
    finding: &Finding,
    readings: &Table,
    work: &Work<'_>,
    explanations: &mut Table,
) -> Result<(), Failure> {
    let windows = claim.of.windows(work)?.unwrap_or_default();
    let by_window =
        variants(&windows).into_iter().map(|name| ("estimator", name, Basis::Window(name)));
    let reread = variants(readings)
        .into_iter()
        .map(|name| ("reading", name, Basis::Predicted(readings, name)));
    for (kind, variant, basis) in by_window.chain(reread) {
        let other = claim.retest(finding, work, basis)?;
        if other.value.is_finite() {
            let verdict = claim.statement.judge(other).name();
            explanations.push(cells![&claim.id, kind, variant, other.value, other.error, verdict]);
        }
    }
    Ok(())
}

const STAND_IN_COLUMNS: [&str; 4] =
    ["stand_in", "stand_in_value", "stand_in_error", "stand_in_verdict"];

fn empty_table() -> Table {
    let table = Table::default().texts(&["id", "figure"]).floats(&[
        "paper_value",
        "value",
        "error",
        "predicted",
    ]);
    let table = table.texts(&["verdict", "test", "says", "place", "detail"]).flags(&["reliable"]);
    table
        .texts(&STAND_IN_COLUMNS[..1])
        .floats(&STAND_IN_COLUMNS[1..3])
        .texts(&STAND_IN_COLUMNS[3..])
        .floats(&["predicted_error"])
        .texts(&["panel", "decided_by", "explanation"])
}

/// One row for each claim in `tables`, by figure. A real test wins over a stand-in, which stays beside it.
pub(crate) fn merged(tables: &[Table]) -> Table {
    let mut rows: Vec<Row<'_>> = tables.iter().flat_map(Table::rows).collect();
    rows.sort_by_key(|row| row.text("figure"));
    let (mut merged, names) = (empty_table(), empty_table());
    for (index, first) in rows.iter().enumerate() {
        let same = |row: &&Row<'_>| row.text("id") == first.text("id");
        if rows[..index].iter().any(|row| same(&row)) {
            continue;
        }
        let stand_in =
            rows.iter().filter(same).find(|row| !row.text("stand_in").is_empty()).unwrap_or(first);
        let tested = rows
            .iter()
            .filter(same)
            .find(|row| row.text("verdict") != Verdict::Untested.name())
            .unwrap_or(stand_in);
        merged.push(names.names().filter_map(|name| {
            if STAND_IN_COLUMNS.contains(&name) { stand_in } else { tested }.get(name)
        }));
    }
    merged
}

impl Stage for Claims {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"claims": crate::store::files::hash_of_value(self)})
    }

    fn untested_claims(&self) -> Option<Table> {
        let (mut table, untested) = (empty_table(), Finding::untested());
        self.claims.iter().for_each(|claim| table.push(self.row(claim, &untested, Measured::NONE)));
        Some(table)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let predicted = |table| -> Result<Table, Failure> {
            let found =
                self.predictions.as_ref().map(|stage| work.input(stage).table_if_any(table));
            Ok(found.transpose()?.flatten().unwrap_or_default())
        };
        let (predictions, readings) = (predicted("tau")?, predicted("readings")?);
        let explanations = Table::default().texts(&["id", "kind", "variant"]);
        let mut explanations = explanations.floats(&["value", "error"]).texts(&["verdict"]);
        let mut claims = empty_table();
        for claim in &self.claims {
            let finding = claim.test(work)?;
            let predicted = claim.retest(&finding, work, Basis::Predicted(&predictions, ""))?;
            claims.push(self.row(claim, &finding, predicted));
            if finding.verdict == Verdict::Differs && self.stand_in.is_none() {
                explain(claim, &finding, &readings, work, &mut explanations)?;
            }
        }
        output.table("claims", &claims)?;
        if explanations.rows().len() > 0 {
            output.table("explanations", &explanations)?;
        }
        Ok(())
    }
}
