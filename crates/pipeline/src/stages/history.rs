//! `kind: history`: the start of one chain, small enough to keep without the samples.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::samples::Samples;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, List, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "history", version: 1, random: false, build, schema: Settings::json_schema };

/// The values of the first chain of each case, iteration by iteration.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// What to keep (all).
    #[serde(default)]
    #[schemars(with = "Option<List<String>>")]
    observables: Vec<String>,
    /// The last iteration to keep (10 000).
    #[serde(default = "ten_thousand")]
    iterations: Count<1, { limits::ITERATIONS }>,
}

fn ten_thousand() -> Count<1, { limits::ITERATIONS }> {
    Count(10_000)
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

pub(super) fn table() -> Table {
    CaseId::table().texts(&["observable"]).integers(&["iteration"]).floats(&["value"])
}

impl Analysis for Settings {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        vec![("history", table())]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let wanted =
            |chain: i64, iteration: i64| chain == 0 && iteration as u64 <= self.iterations.0;
        for observable in &self.observables {
            for part in samples.scan(&["chain", "iteration", observable]) {
                let part = part?;
                let (chains, iterations) =
                    (part.integer_column("chain")?, part.integer_column("iteration")?);
                if !wanted(chains[0], iterations[0]) {
                    break;
                }
                for ((&chain, &iteration), &value) in
                    chains.iter().zip(iterations).zip(part.float_column(observable)?)
                {
                    if wanted(chain, iteration) {
                        findings.push("history", cells![observable, iteration, value]);
                    }
                }
            }
        }
        Ok(())
    }
}
