//! `kind: claims`: stated numbers and rankings beside ours, each with a verdict.

mod entries;
mod file;
mod finding;
mod measured;
mod quantity;
pub(crate) mod row;
mod verdict;

use std::collections::HashSet;

use ladderlift_input::{Node, Problem, limits};
use ladderlift_records::{ByCase, PredictedTau, RereadTau};
use ladderlift_stage::{Kind, Lineage, Output, Reader, Stage, Work};
use ladderlift_store::{Failure, Record, Table, files};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::file::Claim;
use self::finding::Finding;
use self::measured::Measured;
use self::quantity::Basis;
use self::row::{ClaimRow, Explanation};
use self::verdict::Verdict;

pub const KIND: Kind =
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

/// Stored keys hold the hash of this as JSON, so its form must not change.
#[derive(Serialize)]
struct Claims {
    #[serde(skip)]
    predicted: Option<Lineage>,
    stand_in: Option<String>,
    predictions: Option<String>,
    figure: String,
    claims: Vec<Claim>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { stand_in, predictions, .. } = node.parse()?;
    let predicted = predictions
        .as_ref()
        .map(|_| reader.stage(node, "predictions", &["predict"]))
        .transpose()?;
    // The claims go into the settings, so the file's comments do not count.
    let (path, bytes) = reader.unhashed_file(node, "file", limits::YAML_BYTES)?;
    let (figure, claims) =
        file::read(&path, &bytes, reader).map_err(|problem| problem.in_file(&path))?;
    if let Some(predicted) = &predicted {
        let mut quantities = claims.iter().flat_map(|claim| claim.to.iter().chain([&claim.of]));
        quantities.try_for_each(|quantity| {
            predicted.check_predicts(&quantity.lineage, node, "predictions")
        })?;
    }
    Ok(Box::new(Claims { predicted, stand_in, predictions, figure, claims }))
}

impl Claims {
    fn row(&self, claim: &Claim, finding: &Finding, predicted: Measured) -> ClaimRow {
        let Finding { ours, detail, .. } = finding;
        let (verdict, stand_in, stand_in_verdict) = match &self.stand_in {
            Some(_) => (Verdict::Untested, *ours, finding.verdict.name()),
            None => (finding.verdict, Measured::NONE, ""),
        };
        let decided_by =
            (verdict == Verdict::Inconclusive).then(|| claim.deciding_run(*ours, predicted));
        ClaimRow {
            id: claim.id.clone(),
            figure: self.figure.clone(),
            paper_value: claim.statement.paper_value(),
            value: ours.value,
            error: ours.error,
            predicted: predicted.value,
            verdict: verdict.name().into(),
            test: claim.statement.name().into(),
            says: claim.says.clone(),
            place: claim.place.clone(),
            detail: detail.clone(),
            reliable: ours.reliable,
            stand_in: self.stand_in.clone().unwrap_or_default(),
            stand_in_value: stand_in.value,
            stand_in_error: stand_in.error,
            stand_in_verdict: stand_in_verdict.into(),
            predicted_error: predicted.error,
            panel: claim.panel.clone(),
            decided_by: decided_by.unwrap_or_default(),
            explanation: if verdict == Verdict::Differs { &claim.explanation } else { "" }.into(),
        }
    }

    /// The predictions as we read the paper, and under each other reading.
    fn predictions(
        &self,
        work: &Work<'_>,
    ) -> Result<(ByCase<PredictedTau>, Vec<Reading>), Failure> {
        let Some((stage, lineage)) = self.predictions.as_ref().zip(self.predicted.as_ref()) else {
            return Ok(Default::default());
        };
        let (stored, mut readings) = (work.input(stage), Vec::new());
        if stored.has_table(RereadTau::TABLE) {
            let table = stored.table(RereadTau::TABLE)?;
            for variant in distinct(RereadTau::rows(&table)?.into_iter().map(|row| row.variant)) {
                let own = table.having("variant", &variant)?;
                readings.push((variant, ByCase::read(&own, lineage.naming())?));
            }
        }
        Ok((lineage.read(stored)?, readings))
    }
}

/// A reading's name, and its predictions.
type Reading = (String, ByCase<PredictedTau>);

/// The different `names`, in the order in which they come.
fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

/// What other estimators and other `readings` give for a claim that differs.
fn explain(
    claim: &Claim,
    finding: &Finding,
    readings: &[Reading],
    work: &Work<'_>,
) -> Result<Vec<Explanation>, Failure> {
    let windows = distinct(claim.of.windows(work)?.iter().map(|(_, row)| row.variant.clone()));
    let by_window = windows.iter().map(|name| ("estimator", name, Basis::Window(name)));
    let reread = readings.iter().map(|(name, times)| ("reading", name, Basis::Predicted(times)));
    let mut explanations = Vec::new();
    for (kind, variant, basis) in by_window.chain(reread) {
        let other @ Measured { value, error, .. } = claim.retest(finding, work, basis)?;
        let (id, verdict) = (claim.id.clone(), claim.statement.judge(other).name().into());
        let row =
            Explanation { id, kind: kind.into(), variant: variant.clone(), value, error, verdict };
        explanations.extend(value.is_finite().then_some(row));
    }
    Ok(explanations)
}

impl Stage for Claims {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"claims": files::hash_of_value(self)})
    }

    fn untested_claims(&self) -> Option<Table> {
        let row = |claim| self.row(claim, &Finding::untested(), Measured::NONE);
        Some(ClaimRow::table(&Vec::from_iter(self.claims.iter().map(row))))
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (predictions, readings) = self.predictions(work)?;
        let (mut claims, mut explanations) = (Vec::new(), Vec::new());
        for claim in &self.claims {
            let finding = claim.test(work)?;
            let predicted = claim.retest(&finding, work, Basis::Predicted(&predictions))?;
            claims.push(self.row(claim, &finding, predicted));
            if finding.verdict == Verdict::Differs && self.stand_in.is_none() {
                explanations.extend(explain(claim, &finding, &readings, work)?);
            }
        }
        if !explanations.is_empty() {
            output.table(Explanation::TABLE, &Explanation::table(&explanations))?;
        }
        output.table(ClaimRow::TABLE, &ClaimRow::table(&claims))
    }
}
