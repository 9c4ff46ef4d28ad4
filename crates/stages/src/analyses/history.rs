//! `kind: history`: the start of one chain, small enough to keep without the samples.

use ladderlift_tables::records::{CHAIN, HistoryPoint, ITERATION};
use ladderlift_tables::store::Failure;
use ladderlift_userdata::{Problem, limits};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::cost::Demand;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::stage::{Kind, Lineage, Reader, Stage};
use crate::yaml::{Count, List, Node};

pub const KIND: Kind =
    Kind { name: "history", version: 1, random: false, build, schema: Settings::json_schema };

/// Keeps the values of the first chain of each case, for drawing.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` or `import` stage to read.
    samples: String,
    /// The observables to keep. Default: all.
    #[serde(default)]
    #[schemars(with = "Option<List<String>>")]
    observables: Vec<String>,
    /// The last iteration to keep.
    #[serde(default = "ten_thousand")]
    iterations: Count<1, { limits::ITERATIONS }>,
    /// Keeps one row in this many, starting with the first. Default: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    every: Option<Count<1, { limits::ITERATIONS }>>,
}

fn ten_thousand() -> Count<1, { limits::ITERATIONS }> {
    Count(10_000)
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.stage(node, "samples", &["sample", "import"])?;
    let observables = source.narrowed(node, "observables")?.observables;
    per_case(Settings { observables: observables.clone(), ..settings }, node, source, observables)
}

impl Analysis for Settings {
    fn demand(&self, lineage: &Lineage) -> Demand {
        let rows = lineage
            .variants
            .iter()
            .map(|own| own.run.iterations.min(self.iterations.0) / own.run.record_every.max(1));
        let rows = rows.max().unwrap_or(0) / self.every.unwrap_or_default().0;
        Demand {
            columns: 0.0,
            results: rows as f64 * lineage.observables.len() as f64,
            ..Demand::of_series(0)
        }
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let wanted =
            |chain: i64, iteration: i64| chain == 0 && iteration as u64 <= self.iterations.0;
        let mut points = Vec::new();
        for observable in &self.observables {
            let mut history = Vec::new();
            for part in samples.scan(&[CHAIN, ITERATION], &[observable]) {
                let part = part?;
                let (chains, iterations) = (part.integers(CHAIN)?, part.integers(ITERATION)?);
                if !wanted(chains[0], iterations[0]) {
                    break;
                }
                // Of an ensemble, the first replica is followed.
                for (row, &value) in
                    part.floats(observable)?.iter().enumerate().step_by(samples.case.replicas())
                {
                    if wanted(chains[row], iterations[row]) {
                        let (observable, iteration) = (observable.clone(), iterations[row] as u64);
                        history.push(HistoryPoint { observable, iteration, value });
                    }
                }
            }
            points.extend(history.into_iter().step_by(self.every.unwrap_or_default().size()));
        }
        findings.add(&points)
    }
}
