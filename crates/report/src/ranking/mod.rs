//! `kind: ranking`: kernels side by side, by mixing and by cost, as one table and one figure.

mod contender;
mod drawing;
pub(crate) mod row;

use ladderlift_stages::analyses::PlainRuns;
use ladderlift_stages::simulation::{Timed, seconds_an_iteration};
use ladderlift_stages::stage::{Kind, Lineage, Output, Reader, Recheck, Stage, Work};
use ladderlift_stages::yaml::{List, Node};
use ladderlift_tables::records::{ByCase, CaseId, Parameter, Record, Swept};
use ladderlift_tables::store::{Failure, Naming, Stored, files};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::contender::{Contender, Source};
use self::row::Ranked;
use crate::markup::markdown;
use crate::plots::write_figure;

pub const KIND: Kind =
    Kind { name: "ranking", version: 4, random: false, build, schema: Settings::json_schema };

/// Ranks the kernels by what the slow observable costs on the coldest rung, which is the order of
/// their gains. τ, round trips and speed stand beside it, in a table and a figure.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The title above the figure.
    #[serde(default)]
    title: String,
    /// Plain text under the figure, in the report.
    caption: Option<String>,
    /// The models, within each of which the kernels are ranked.
    models: List<ModelSettings>,
}

/// One model of a ranking.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct ModelSettings {
    /// What the figure and the table call it.
    name: String,
    /// The `autocorrelation` stages, which must have β and the slow observable.
    times: List<String>,
    /// The slow observable.
    slow: String,
}

struct Ranking {
    settings: Settings,
    /// The sources of each model.
    sources: Vec<Vec<Source>>,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let mut sources = Vec::new();
    for (model, node) in settings.models.iter().zip(node.at("models").items()) {
        let mut own = Vec::new();
        for (times, lineage) in
            model.times.iter().zip(reader.stages(node, "times", &["autocorrelation"])?)
        {
            let parameter = lineage.system().parameter().name;
            let cause = format!("`{times}` needs τ of {parameter}, from a `sample` stage");
            let fault = || node.fault("times", &cause);
            let (samples, sampled) = reader.first_input_of(times).ok_or_else(fault)?;
            let (weights, _) = reader.first_input_of(&samples).ok_or_else(fault)?;
            if lineage.observables.iter().all(|name| name != parameter) {
                return Err(fault());
            }
            let lineage = lineage.narrowed(node, "slow")?;
            own.push(Source { times: times.clone(), samples, sampled, weights, lineage });
        }
        sources.push(own);
    }
    Ok(Box::new(Ranking { settings, sources }))
}

impl Stage for Ranking {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn recheck(&self, _: &Work<'_>, _: &Stored) -> Result<Recheck, Failure> {
        Ok(Recheck::Impossible("it holds timings, which no run repeats".into()))
    }

    fn reads_samples(&self) -> bool {
        true
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (mut table, mut all) = (ByCase::default(), Vec::new());
        for (model, sources) in self.settings.models.iter().zip(&self.sources) {
            let mut entries = Vec::new();
            for source in sources {
                entries.extend(source.entries(work, sources)?);
            }
            let timed = entries.iter().map(|own| Timed {
                lineage: &own.source.lineage,
                weights: &own.source.weights,
                case: own.case,
            });
            let costs = seconds_an_iteration(&Vec::from_iter(timed), work)?;
            entries.iter_mut().zip(costs).for_each(|(entry, cost)| entry.charge(cost));
            let plain = PlainRuns::among(entries.iter().map(|entry| (entry.case, &entry.cost)));
            entries.iter_mut().for_each(|entry| plain.give_gain(entry.case, &mut entry.cost));
            entries.sort_by(Contender::order);
            for entry in &entries {
                // The models may sweep different keys, so only the labels name those.
                let case = CaseId { swept: Swept::default(), ..*entry.case };
                table.push(&case, row(entry, &entries, &model.name));
            }
            all.push((model.name.as_str(), entries));
        }
        let rows = Vec::from_iter(table.iter().map(|(_, row)| row.in_words()));
        let header = Vec::from_iter(Ranked::header().into_iter().map(String::from));
        let text = markdown(Ranked::LEGEND, &header, &rows);
        let naming = Naming { swept: &Swept::default(), parameter: Parameter::BETA };
        output.table(Ranked::TABLE, &naming.by_case(&table)?)?;
        output.draft.write("table.md", text.as_bytes())?;
        write_figure(&drawing::figure(&self.settings.title, &all), output)
    }
}

fn row(entry: &Contender<'_>, among: &[Contender<'_>], model: &str) -> Ranked {
    let Lineage { flip, observables, .. } = &entry.source.lineage;
    let ([cost, beta, slow, trips, rate], rank) =
        (entry.values, |measure| entry.rank(among, measure));
    let steps = entry.source.lineage.variant(entry.case).run.steps as f64;
    Ranked {
        flip: if entry.case.is_lifted() { flip.map_or("tcv", |_| "sh1") } else { "" }.into(),
        model: model.into(),
        label: entry.label.clone(),
        slow: observables[0].clone(),
        tau_beta: beta.value,
        tau_beta_error: beta.error,
        tau_beta_rank: rank(1),
        tau_slow: slow.value,
        tau_slow_error: slow.error,
        tau_slow_rank: rank(2),
        round_trips: trips.value,
        round_trips_error: trips.error,
        round_trips_rank: rank(3),
        samples_per_second: rate.value,
        samples_per_second_error: rate.error,
        samples_per_second_rank: rank(4),
        reliable: entry.values.iter().all(|own| own.reliable),
        ladder: if entry.source.is_tuned() { "tuned" } else { "plain" }.into(),
        round_trips_per_step: trips.value / (1e3 * steps),
        round_trips_per_step_error: trips.error / (1e3 * steps),
        samples_per_step: 1.0 / (slow.value * steps),
        samples_per_step_error: slow.error / (slow.value * slow.value * steps),
        tuning_steps: entry.tuning_steps,
        steps_per_sample: cost.value,
        steps_per_sample_error: cost.error,
        steps_per_sample_rank: rank(0),
        gain: entry.cost.gain,
        gain_error: entry.cost.gain_error,
    }
}
