//! `kind: ranking`: kernels side by side, by mixing and by cost, as one table and one figure.

mod drawing;
mod timing;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::tabulate::markdown;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{List, Node, Problem};
use crate::plan::Reader;
use crate::report::with_error;
use crate::stage::{Kind, Lineage, Output, Recheck, Stage, Work};
use crate::store::{Stored, files};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "ranking", version: 1, random: false, build, schema: Settings::json_schema };

/// Each measure's column, its name, and whether more is better.
const MEASURES: [(&str, &str, bool); 4] = [
    ("tau_beta", "τ of β", false),
    ("tau_slow", "τ of the slow observable", false),
    ("round_trips", "round trips in 1000 iterations", true),
    ("samples_per_second", "effective samples a CPU second", true),
];

pub(crate) const LEGEND: &str =
    "Ranks are in brackets, and are shared within two errors; † marks a run that is too short.";

/// Kernels ranked by τ, by round trips, and by effective samples a CPU second.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// Above the figure.
    #[serde(default)]
    title: String,
    /// Plain text under the figure, in the report.
    caption: Option<String>,
    /// The kernels are ranked within each.
    models: List<ModelSettings>,
}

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

/// One `autocorrelation` stage, with the stages behind it.
struct Source {
    times: String,
    samples: String,
    weights: String,
    /// With the slow observable alone.
    lineage: Lineage,
}

struct Ranking {
    settings: Settings,
    /// For each model.
    sources: Vec<Vec<Source>>,
}

/// One kernel on one model.
struct Entry<'a> {
    source: &'a Source,
    case: CaseId,
    label: String,
    /// Each of the [`MEASURES`], with its error.
    values: [(f64, f64); 4],
    /// Each of them.
    reliable: [bool; 4],
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let mut sources = Vec::new();
    for (model, node) in settings.models.iter().zip(node.at("models").items()) {
        let mut own = Vec::new();
        for (times, lineage) in
            model.times.iter().zip(reader.stages(node, "times", &["autocorrelation"])?)
        {
            let samples = reader.first_input_of(times);
            let weights = samples.as_ref().and_then(|samples| reader.first_input_of(samples));
            let parameter = lineage.system.parameter().name;
            let (Some(samples), Some(weights), true) =
                (samples, weights, lineage.observables.iter().any(|name| name == parameter))
            else {
                return Err(node.fault(
                    "times",
                    format!("`{times}` needs τ of {parameter}, from a `sample` stage"),
                ));
            };
            own.push(Source {
                times: times.clone(),
                samples,
                weights,
                lineage: lineage.narrowed(node, "slow")?,
            });
        }
        sources.push(own);
    }
    Ok(Box::new(Ranking { settings, sources }))
}

impl Source {
    /// Without their rates, which [`Entry::charge`] adds.
    fn entries(&self, work: &Work<'_>, several_ladders: bool) -> Result<Vec<Entry<'_>>, Failure> {
        let Lineage { system, run, cases, observables, flip, .. } = &self.lineage;
        let times = work.input(&self.times).table("tau")?;
        let traffic = work.input(&self.samples).table_if_any("traffic")?.unwrap_or_default();
        let thousands = run.chains as f64 * run.iterations as f64 / 1e3;
        let entry = |&case: &CaseId| {
            let read = |table: &Table, name: &str, [value, error]: [&str; 2]| {
                let row = table.rows().find(|row| case.owns(row) && row.text("observable") == name);
                row.map_or(((f64::NAN, f64::NAN), false), |row| {
                    ((row.number(value), row.number(error)), row.flag("reliable"))
                })
            };
            let [(beta, beta_sound), (slow, slow_sound)] =
                [system.parameter().name, &observables[0]]
                    .map(|name| read(&times, name, ["tau", "tau_error"]));
            let (trips, _) = read(&traffic, "", ["round_trips", "round_trips_error"]);

            let mut label = case.kernel.to_uppercase();
            if case.is_lifted() && case.delta != 1.0 {
                label += &format!(" δ={}", case.delta);
            }
            if case.is_lifted() && flip.is_some() {
                label += " SH1";
            }
            if several_ladders {
                label += &format!(" K={}", case.rungs);
            }
            let values =
                [beta, slow, (trips.0 / thousands, trips.1 / thousands), (f64::NAN, f64::NAN)];
            Entry {
                source: self,
                case,
                label,
                values,
                reliable: [beta_sound, slow_sound, beta_sound, slow_sound],
            }
        };
        Ok(cases.iter().map(entry).collect())
    }
}

impl Entry<'_> {
    /// Finds the effective samples a second, from the cost of an iteration.
    fn charge(&mut self, (seconds, seconds_error): (f64, f64)) {
        let (tau, tau_error) = self.values[1];
        let rate = 1.0 / (tau * seconds);
        self.values[3] = (rate, rate * libm::hypot(tau_error / tau, seconds_error / seconds));
    }

    /// One more than the number of entries that are better by over two errors, so that near ties share a rank.
    fn rank(&self, among: &[Self], measure: usize) -> usize {
        let ((own, own_error), sign) =
            (self.values[measure], if MEASURES[measure].2 { 1.0 } else { -1.0 });
        let better = |other: &&Self| {
            let (value, error) = other.values[measure];
            own.is_nan() || sign * (value - own) > 2.0 * libm::hypot(error, own_error)
        };
        1 + among.iter().filter(better).count()
    }
}

impl Stage for Ranking {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.settings)
    }

    fn recheck(&self, _: &Work<'_>, _: &Stored) -> Result<Recheck, Failure> {
        Ok(Recheck::Impossible("it holds timings, which no run repeats".into()))
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let mut table = CaseId::table().texts(&["flip", "model", "label", "slow"]);
        for (column, ..) in MEASURES {
            table = table
                .floats(&[column, &format!("{column}_error")])
                .integers(&[&format!("{column}_rank")]);
        }
        let (mut table, mut all) = (table.flags(&["reliable"]), Vec::new());
        for (model, sources) in self.settings.models.iter().zip(&self.sources) {
            let mut cases = sources.iter().flat_map(|source| &source.lineage.cases);
            let several = cases.any(|case| case.rungs != sources[0].lineage.cases[0].rungs);
            let mut entries = Vec::new();
            for source in sources {
                entries.extend(source.entries(work, several)?);
            }
            let costs = timing::seconds_an_iteration(&entries, work)?;
            entries.iter_mut().zip(costs).for_each(|(entry, cost)| entry.charge(cost));
            entries.sort_by(|a, b| a.values[0].0.total_cmp(&b.values[0].0));
            for entry in &entries {
                let Lineage { flip, observables, .. } = &entry.source.lineage;
                let flip = if entry.case.is_lifted() { flip.map_or("tcv", |_| "sh1") } else { "" };
                let mut row = Vec::from(cells![flip, &model.name, &entry.label, &observables[0]]);
                for (measure, &(value, error)) in entry.values.iter().enumerate() {
                    row.extend(cells![value, error, entry.rank(&entries, measure)]);
                }
                table.push(entry.case.row(row).chain(cells![!entry.reliable.contains(&false)]));
            }
            all.push((model.name.as_str(), entries));
        }
        let (header, rows) = in_words(&table);
        let text = markdown(LEGEND, &Vec::from_iter(header.into_iter().map(String::from)), &rows);
        output.table("ranking", &table)?;
        output.draft.write("table.md", text.as_bytes())?;
        super::figure::write(&drawing::figure(&self.settings.title, &all), output)
    }
}

/// The header and the cells of a ranking.
pub(crate) fn in_words(ranking: &Table) -> (Vec<&'static str>, Vec<Vec<String>>) {
    let row = |row: crate::table::Row<'_>| {
        let measures = MEASURES.map(|(column, ..)| {
            let [error, rank] = ["error", "rank"].map(|end| row.number(&format!("{column}_{end}")));
            format!("{} ({rank})", with_error(row.number(column), error))
        });
        let mark = if row.flag("reliable") { "" } else { " †" };
        [row.text("model").into(), format!("{}{mark}", row.text("label"))]
            .into_iter()
            .chain(measures)
            .collect()
    };
    let header = ["model", "kernel"].into_iter().chain(MEASURES.map(|measure| measure.1));
    (header.collect(), ranking.rows().map(row).collect())
}
