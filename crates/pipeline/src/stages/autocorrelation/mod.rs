//! `kind: autocorrelation`: C(t) and τ, pooled over each case's chains.

mod windows;

use ladderlift_autocorrelation::correlation;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::samples::{Samples, slices};
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind = Kind {
    name: "autocorrelation",
    version: 1,
    random: false,
    build,
    schema: Settings::json_schema,
};

/// Autocorrelation functions and integrated times.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// What to analyse (all).
    #[serde(default)]
    #[schemars(with = "Option<List<String>>")]
    observables: Vec<String>,
    /// Also what the usual estimators give on runs of this many iterations (none).
    #[serde(skip_serializing_if = "Option::is_none")]
    windows: Option<Count<8, { limits::ITERATIONS }>>,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.stage(node, "samples", &["sample", "import"])?;
    let observables = source.narrowed(node, "observables")?.observables;
    analysis::stage(
        Settings { observables: observables.clone(), ..settings },
        node,
        source,
        observables,
    )
}

/// The empty table `tau`.
pub(super) fn tau_table() -> Table {
    CaseId::table()
        .texts(&["observable"])
        .floats(&["tau", "tau_error"])
        .flags(&["reliable"])
        .texts(&["doubt"])
}

impl Analysis for Settings {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        let mut tables = vec![
            ("tau", tau_table()),
            (
                "acf",
                CaseId::table()
                    .texts(&["observable"])
                    .integers(&["lag"])
                    .floats(&["value", "error"]),
            ),
        ];
        tables.extend(self.windows.map(|_| ("windows", windows::table())));
        tables
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        for observable in &self.observables {
            let rows = samples.series(observable)?;
            let tau = samples.tau(&rows, samples.means(observable)?.as_deref());
            if let Some(doubt) = &tau.doubt {
                findings.warn(format!("τ of {observable} is unreliable: {doubt}"));
            }
            findings.push(
                "tau",
                cells![
                    observable,
                    tau.value,
                    tau.error,
                    tau.doubt.is_none(),
                    tau.doubt.unwrap_or_default()
                ],
            );
            if let Some(iterations) = self.windows {
                let every = samples.lineage.run.record_every as usize;
                windows::add(observable, &rows, every, iterations.size(), findings);
            }
            // A series without a C(t) has no τ either, and that has been said.
            for point in correlation(&slices(&rows)).unwrap_or_default() {
                findings.push(
                    "acf",
                    cells![
                        observable,
                        point.lag as u64 * samples.lineage.run.record_every,
                        point.value,
                        point.error
                    ],
                );
            }
        }
        Ok(())
    }
}
