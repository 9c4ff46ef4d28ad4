//! `kind: occupancy`: how often each rung is visited.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::samples::Samples;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Node, Problem};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "occupancy", version: 1, random: false, build, schema: Settings::json_schema };

/// The fraction of the samples on each rung.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    #[serde(skip)]
    parameter: &'static str,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.samples_on_a_ladder(node)?;
    let parameter = source.system.parameter().name;
    analysis::stage(Settings { parameter, ..settings }, node, source, vec![parameter.into()])
}

impl Analysis for Settings {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        vec![(
            "occupancy",
            CaseId::table()
                .integers(&["rung"])
                .floats(&[self.parameter, "value", "error", "exact"])
                .flags(&["reliable"]),
        )]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let rungs = samples.case.rungs;
        let mut visits = vec![vec![0.0; rungs]; samples.blocks()];
        for part in samples.scan(&["chain", "iteration", "rung"]) {
            let part = part?;
            for (block, &rung) in
                samples.blocks_of(&part)?.into_iter().zip(part.integer_column("rung")?)
            {
                visits[block][rung as usize] += 1.0;
            }
        }
        let doubt = samples.doubt(self.parameter)?.inspect(|doubt| findings.warn(doubt));
        let sizes: Vec<f64> = visits.iter().map(|block| block.iter().sum()).collect();
        let (total, blocks) =
            (sizes.iter().sum::<f64>(), sizes.iter().filter(|&&size| size > 0.0).count() as f64);
        for (rung, &beta) in samples.betas().iter().enumerate() {
            let value = visits.iter().map(|block| block[rung]).sum::<f64>() / total;
            let scatter: f64 = visits
                .iter()
                .zip(&sizes)
                .map(|(block, size)| (block[rung] - value * size).powi(2))
                .sum();
            let error = (scatter * blocks / (blocks - 1.0)).sqrt() / total;
            findings.push(
                "occupancy",
                cells![rung, beta, value, error, 1.0 / rungs as f64, doubt.is_none()],
            );
        }
        Ok(())
    }
}
