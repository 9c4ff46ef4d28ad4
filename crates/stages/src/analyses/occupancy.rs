//! `kind: occupancy`: how often each rung is visited.

use ladderlift_tables::records::Share;
use ladderlift_tables::store::Failure;
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::analyses::case_samples::Samples;
use crate::analyses::per_case::{Analysis, Findings, per_case};
use crate::stage::{Kind, Reader, Stage};
use crate::yaml::Node;

pub const KIND: Kind =
    Kind { name: "occupancy", version: 3, random: false, build, schema: Settings::json_schema };

/// Finds the share of the samples on each rung, which shows how good the weights are.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` or `import` stage to read.
    samples: String,
}

fn build(node: &Node, reader: &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem> {
    let settings: Settings = node.parse()?;
    let source = reader.samples_on_a_ladder(node)?;
    let parameter = source.system().parameter().name;
    per_case(settings, node, source, vec![parameter.into()])
}

impl Analysis for Settings {
    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure> {
        let rungs = samples.case.rungs;
        let mut visits = vec![vec![0.0; rungs]; samples.run.blocking().count()];
        samples.each(&[], |block, rung, _| visits[block][rung] += 1.0)?;
        let tau = samples.tau(&samples.for_times(samples.system.parameter().name)?);
        let is_too_fine =
            samples.run.blocking().is_too_fine(samples.run.iterations as f64, tau.value);
        let doubt = tau.doubt.or(is_too_fine.then(|| "the blocks are shorter than 5τ".into()));
        doubt.iter().for_each(|doubt| findings.warn(format!("the shares are unreliable: {doubt}")));
        let sizes: Vec<f64> = visits.iter().map(|block| block.iter().sum()).collect();
        let (total, blocks) =
            (sizes.iter().sum::<f64>(), sizes.iter().filter(|&&size| size > 0.0).count() as f64);
        let share = |(rung, &beta): (usize, &f64)| {
            let value = visits.iter().map(|block| block[rung]).sum::<f64>() / total;
            let scatter: f64 = visits
                .iter()
                .zip(&sizes)
                .map(|(block, size)| (block[rung] - value * size).powi(2))
                .sum();
            let error = (scatter * blocks / (blocks - 1.0)).sqrt() / total;
            Share { rung, beta, value, error, exact: 1.0 / rungs as f64, reliable: doubt.is_none() }
        };
        findings.add(&Vec::from_iter(samples.betas().iter().enumerate().map(share)))
    }
}
