//! The cost of an effective sample, and the gain over a plain run.

use std::collections::HashMap;

use ladderlift_reweighting::{Checked, Efficiency, Judged};
use ladderlift_tables::records::{ByCase, CaseId, HOTTEST, STEPS, SampleCost};
use ladderlift_tables::store::{Failure, Stored};
use ladderlift_userdata::Problem;

use crate::analyses::case_samples::Samples;
use crate::stage::{Lineage, Reader, Work};
use crate::yaml::Node;

impl Samples<'_> {
    /// The row of an `observable` whose average at `beta` has this `efficiency`. It has no gain yet.
    pub(crate) fn sample_cost(
        &self,
        checked: &Checked<'_>,
        beta: f64,
        observable: &str,
        efficiency: Efficiency,
    ) -> SampleCost {
        let steps_a_row = (self.run.record_every * self.run.steps.max(1)) as f64;
        let Judged { value, error, reliable } = efficiency.rows_per_sample.times(steps_a_row);
        SampleCost {
            beta,
            observable: observable.into(),
            steps_per_sample: value,
            steps_per_sample_error: error,
            plain: checked.is_plain_at(beta),
            gain: f64::NAN,
            gain_error: f64::NAN,
            reliable,
        }
    }
}

/// What the average of an `observable` costs on the coldest rung of a `case` of these `stored` samples.
pub fn cost_on_coldest_rung(
    stored: &Stored,
    lineage: &Lineage,
    case: &CaseId,
    observable: &str,
) -> Result<SampleCost, Failure> {
    let samples = Samples::new(stored, lineage, case);
    let beta = samples.betas()[case.rungs - 1];
    samples.checked(&samples.led_by(&[observable]), |checked| {
        let efficiency = checked.efficiency(beta, checked.observables(1).first());
        Ok(samples.sample_cost(checked, beta, observable, efficiency))
    })
}

/// The plain runs that have mixed, by their model and observable.
pub struct PlainRuns(HashMap<(String, String), SampleCost>);

fn model_of(case: &CaseId) -> String {
    case.swept.without(STEPS).without(HOTTEST).to_string()
}

impl PlainRuns {
    /// Of several for one model, the one with the least error serves.
    pub fn among<'a>(rows: impl IntoIterator<Item = (&'a CaseId, &'a SampleCost)>) -> Self {
        let mut runs = HashMap::new();
        for (case, row) in rows.into_iter().filter(|(_, row)| row.plain && row.reliable) {
            let key = (model_of(case), row.observable.clone());
            let best = runs.entry(key).or_insert_with(|| row.clone());
            if relative_error(row) < relative_error(best) {
                *best = row.clone();
            }
        }
        Self(runs)
    }

    /// Gives the `row` of a tempered `case` its gain, if a plain run is there for it.
    pub fn give_gain(&self, case: &CaseId, row: &mut SampleCost) {
        let plain = self.0.get(&(model_of(case), row.observable.clone()));
        let plain = plain
            .filter(|plain| !row.plain && (plain.beta - row.beta).abs() <= 1e-9 * row.beta.abs());
        row.gain = plain.map_or(f64::NAN, |plain| plain.steps_per_sample / row.steps_per_sample);
        row.gain_error =
            row.gain * libm::hypot(relative_error(row), plain.map_or(0.0, relative_error));
    }
}

fn relative_error(row: &SampleCost) -> f64 {
    row.steps_per_sample_error / row.steps_per_sample
}

/// The stage that the key `plain` names.
pub(crate) struct PlainStage {
    name: String,
    lineage: Lineage,
}

impl PlainStage {
    /// It must be of the same model as the `source`, and have some of these `observables`.
    pub(crate) fn read(
        node: &Node,
        reader: &mut Reader<'_>,
        source: &Lineage,
        observables: &[String],
    ) -> Result<Option<Self>, Problem> {
        let Some(name) = node.get("plain") else { return Ok(None) };
        let (name, lineage) =
            (name.text()?.to_owned(), reader.stage(node, "plain", &["averages", "profile"])?);
        let is_imported = [source, &lineage].map(|own| own.run().imported.is_some());
        let models =
            Vec::from_iter(source.variants.iter().map(|own| own.system.physical_settings()));
        let is_ours =
            lineage.variants.iter().all(|own| models.contains(&own.system.physical_settings()));
        let cause = if is_imported[0] != is_imported[1] {
            "is imported and this run is not, or the other way round, so their steps may differ"
        } else if !is_imported[0] && !is_ours {
            "is of another model"
        } else if !is_imported[0] && lineage.cases.iter().all(|case| case.kernel != "fixed") {
            "has no plain run; that needs `kernel: fixed` and `start: coldest`"
        } else if lineage.observables.iter().all(|own| !observables.contains(own)) {
            "has none of this stage's observables"
        } else {
            return Ok(Some(Self { name, lineage }));
        };
        Err(node.fault("plain", format!("`{name}` {cause}")))
    }
}

/// Fills in the gains, over the stage's own plain cases and those of the `other` stage.
pub(crate) fn give_gains(
    costs: &mut ByCase<SampleCost>,
    other: Option<&PlainStage>,
    work: &Work<'_>,
) -> Result<(), Failure> {
    let others = other.map(|other| other.lineage.read(work.input(&other.name))).transpose()?;
    let plain = PlainRuns::among(costs.iter().chain(others.iter().flat_map(ByCase::iter)));
    for (case, rows) in &mut costs.0 {
        rows.iter_mut().for_each(|row| plain.give_gain(case, row));
    }
    if let Some(PlainStage { name, .. }) =
        other.filter(|_| costs.iter().all(|(_, row)| row.gain.is_nan()))
    {
        work.monitor.warn(&format!(
            "there is no gain: `{name}` has no plain run that has mixed at this temperature"
        ));
    }
    Ok(())
}
