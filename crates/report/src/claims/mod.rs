//! `kind: claims`: stated numbers and rankings beside ours, each with a verdict.

mod entries;
pub(crate) mod evidence;
mod file;
mod finding;
pub(crate) mod merge;
mod model;
mod printed;
mod quantity;
pub(crate) mod row;
pub(crate) mod verdict;

use std::any::Any;

use ladderlift_stages::stage::{Kind, Lineage, Output, Planned, Reader, Stage, Work};
use ladderlift_stages::yaml::Node;
use ladderlift_tables::records::{ByCase, PredictedTau, Record, RereadTau, distinct};
use ladderlift_tables::store::{Failure, Table, files};
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::evidence::Evidence;
use self::file::Claim;
use self::finding::{Finding, Test};
use self::model::{Model, ModelSettings};
use self::quantity::Basis;
use self::row::{ClaimRow, Explanation, Modelled};
use self::verdict::Verdict;
use crate::measured::Measured;

pub const KIND: Kind =
    Kind { name: "claims", version: 4, random: false, build, schema: Settings::json_schema };

/// Gives a verdict on each claim in a file, by this pipeline's results.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The file of claims, relative to this one.
    #[expect(dead_code, reason = "read through the reader")]
    file: String,
    /// What this pipeline runs in place of the system that the claims are about. They then stay untested.
    stand_in: Option<String>,
    /// A `predict` stage, for the column `predicted`.
    predictions: Option<String>,
    /// A calibrated model, to judge by in place of a run. Claims beyond it stay untested.
    model: Option<ModelSettings>,
    /// Plain text on what it would take to test the claims that this stage leaves untested.
    #[serde(default)]
    cost: String,
}

/// Stored keys hold the hash of this as JSON, so its form must not change.
#[derive(Serialize)]
pub(crate) struct Claims {
    #[serde(skip)]
    predicted: Option<Lineage>,
    stand_in: Option<String>,
    predictions: Option<String>,
    model: Option<ModelSettings>,
    cost: String,
    claims: Vec<Claim>,
    /// Each model's label, and the claims as it tests them. The first decides.
    #[serde(skip)]
    models: Vec<(String, Vec<Claim>)>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { stand_in, predictions, model, cost, .. } = node.parse()?;
    if model.is_some() && (stand_in.is_some() || predictions.is_some()) {
        let cause = "`stand_in` and `predictions` concern runs, so they need a stage of their own";
        return Err(node.fault("model", cause));
    }
    let predicted = predictions
        .as_ref()
        .map(|_| reader.stage(node, "predictions", &["predict"]))
        .transpose()?;
    let named =
        model.as_ref().map_or(Ok(Vec::new()), |own| own.models(node.at("model"), reader))?;
    // The claims go into the settings, so the file's comments do not count.
    let (path, bytes) = reader.unhashed_file(node, "file", limits::YAML_BYTES)?;
    let mut read =
        |model| file::read(&path, &bytes, model, reader).map_err(|problem| problem.in_file(&path));
    let claims = read(named.first())?;
    let mut tests = claims.iter().filter_map(|claim| claim.test.as_ref());
    if let Some(predicted) = &predicted {
        let mut quantities = tests.flat_map(|test| test.to.iter().chain([&test.of]));
        quantities.try_for_each(|quantity| {
            predicted.check_predicts(&quantity.lineage, node, "predictions")
        })?;
    } else if let Some(Model { in_place_of, .. }) = named.first().filter(|_| tests.next().is_none())
    {
        let cause = format!("no claim is about a τ that the model predicts from `{in_place_of}`");
        return Err(node.at("model").fault("in_place_of", cause));
    }
    let models = named.iter().map(|model| Ok((model.label.clone(), read(Some(model))?)));
    let models = models.collect::<Result<_, Problem>>()?;
    Ok(Box::new(Claims { predicted, stand_in, predictions, model, cost, claims, models }))
}

impl Claims {
    /// The `planned` stage, if it is of this kind.
    pub(crate) fn of(planned: &Planned) -> Option<&Self> {
        (&*planned.stage as &dyn Any).downcast_ref()
    }

    /// The claims as they stand before the stage has run.
    pub(crate) fn all_untested(&self) -> Vec<ClaimRow> {
        self.claims.iter().map(|claim| self.untested(claim)).collect()
    }

    /// The id of each claim that names a conclusion, with that conclusion.
    pub(crate) fn conclusions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.claims.iter().filter_map(|claim| Some((&*claim.id, claim.conclusion.as_deref()?)))
    }

    fn row(&self, claim: &Claim, finding: &Finding, predicted: Measured) -> ClaimRow {
        let Finding { ours, detail, .. } = finding;
        let (verdict, stand_in, stand_in_verdict) = match &self.stand_in {
            Some(_) => (Verdict::Untested, *ours, finding.verdict.name()),
            None => (finding.verdict, Measured::NONE, ""),
        };
        let evidence = match (verdict, &self.model) {
            (Verdict::Untested, _) => Evidence::None,
            (_, Some(_)) => Evidence::Model,
            (_, None) => Evidence::Run,
        };
        let undecided = claim.test.as_ref().filter(|_| verdict == Verdict::Inconclusive);
        let out_of_reach = self.stand_in.is_some() || claim.test.is_none();
        ClaimRow {
            id: claim.id.clone(),
            figure: claim.figure.clone(),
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
            decided_by: undecided.map(|own| own.deciding_run(*ours, predicted)).unwrap_or_default(),
            explanation: if verdict == Verdict::Differs { &claim.explanation } else { "" }.into(),
            evidence: evidence.name().into(),
            system: claim.system.clone(),
            subject: claim.subject.clone(),
            paper_error: claim.paper_error.unwrap_or(f64::NAN),
            cost: if out_of_reach { &self.cost } else { "" }.into(),
        }
    }

    fn untested(&self, claim: &Claim) -> ClaimRow {
        self.row(claim, &Finding::untested(), Measured::NONE)
    }

    /// What each model gives, claim by claim.
    fn modelled(&self, work: &Work<'_>) -> Result<Vec<Modelled>, Failure> {
        let mut rows = Vec::new();
        for index in 0..self.claims.len() {
            for (place, (label, claims)) in self.models.iter().enumerate() {
                let claim = &claims[index];
                let Some(test) = &claim.test else { continue };
                let Finding { ours, verdict, .. } = test.make(&claim.id, work)?;
                let [ladders, kernels, observables] = test.in_words();
                rows.push(Modelled {
                    id: claim.id.clone(),
                    ladders,
                    kernels,
                    observables,
                    test: claim.statement.name().into(),
                    paper_value: claim.statement.paper_value(),
                    paper_error: claim.paper_error.unwrap_or(f64::NAN),
                    model: label.clone(),
                    decides: place == 0,
                    value: ours.value,
                    error: ours.error,
                    reliable: ours.reliable,
                    verdict: verdict.name().into(),
                });
            }
        }
        Ok(rows)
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
            for own in stored.table(RereadTau::TABLE)?.groups(&["variant"])? {
                let variant = own.records::<RereadTau>()?.swap_remove(0).variant;
                readings.push((variant, lineage.naming().read(&own)?));
            }
        }
        Ok((lineage.read(stored)?, readings))
    }
}

/// A reading's name, and its predictions.
type Reading = (String, ByCase<PredictedTau>);

/// What other estimators and other `readings` give for a claim that differs.
fn explain(
    id: &str,
    test: &Test,
    finding: &Finding,
    readings: &[Reading],
    work: &Work<'_>,
) -> Result<Vec<Explanation>, Failure> {
    let windows = distinct(test.of.windows(work)?.iter().map(|(_, row)| row.variant.clone()));
    let by_window = windows.iter().map(|name| ("estimator", name, Basis::Window(name)));
    let reread = readings.iter().map(|(name, times)| ("reading", name, Basis::Predicted(times)));
    let mut explanations = Vec::new();
    for (kind, variant, basis) in by_window.chain(reread) {
        let other @ Measured { value, error, .. } = test.retest(finding, work, basis)?;
        let (id, verdict) = (id.into(), test.judge(other).name().into());
        let row =
            Explanation { id, kind: kind.into(), variant: variant.clone(), value, error, verdict };
        explanations.extend(value.is_finite().then_some(row));
    }
    Ok(explanations)
}

impl Stage for Claims {
    fn settings(&self) -> serde_json::Value {
        let caption = self.model.as_ref().map(|model| &model.caption);
        serde_json::json!({"claims": files::hash_of_value(self), "caption": caption})
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (predictions, readings) = self.predictions(work)?;
        let (mut claims, mut explanations) = (Vec::new(), Vec::new());
        for claim in &self.claims {
            let Some(test) = &claim.test else {
                claims.push(self.untested(claim));
                continue;
            };
            let finding = test.make(&claim.id, work)?;
            let predicted = test.retest(&finding, work, Basis::Predicted(&predictions))?;
            claims.push(self.row(claim, &finding, predicted));
            if finding.verdict == Verdict::Differs && self.stand_in.is_none() {
                explanations.extend(explain(&claim.id, test, &finding, &readings, work)?);
            }
        }
        if !explanations.is_empty() {
            output.table(Explanation::TABLE, &Table::of(&explanations))?;
        }
        if let Some(model) = &self.model {
            let rows = self.modelled(work)?;
            output.table(Modelled::TABLE, &Table::of(&rows))?;
            if model.print {
                Modelled::print(&rows, &model.caption, output)?;
            }
        }
        output.table(ClaimRow::TABLE, &Table::of(&claims))
    }
}
