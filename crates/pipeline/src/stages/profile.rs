//! `kind: profile`: βF = −ln π(coordinate | β), by WHAM over all rungs.

use ladderlift_reweighting::Histogram;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::analysis::{self, Analysis, Findings};
use super::averages::solve;
use super::samples::Samples;
use super::temperature::Unit;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Count, Node, Problem, limits};
use crate::plan::Reader;
use crate::stage::{Kind, Stage};
use crate::table::{Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "profile", version: 1, random: false, build, schema: Settings::json_schema };

/// The free energy along a coordinate, at one temperature.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `sample` stage.
    samples: String,
    /// The inverse temperature.
    beta: Option<f64>,
    /// The temperature, for a molecule.
    kelvin: Option<f64>,
    /// An observable.
    #[expect(dead_code, reason = "checked against the model, from the node")]
    coordinate: String,
    bins: Bins,
}

/// Bins of equal width.
#[derive(Clone, Copy, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Bins {
    from: f64,
    to: f64,
    count: Count<1, { limits::BINS }>,
}

impl Bins {
    fn width(self) -> f64 {
        (self.to - self.from) / self.count.0 as f64
    }

    fn holding(self, value: f64) -> Option<usize> {
        (self.from..=self.to)
            .contains(&value)
            .then(|| (((value - self.from) / self.width()) as usize).min(self.count.size() - 1))
    }

    fn edges(self, bin: usize) -> (f64, f64) {
        (self.from + bin as f64 * self.width(), self.from + (bin + 1) as f64 * self.width())
    }
}

#[derive(Serialize)]
struct Profile {
    samples: String,
    beta: f64,
    coordinate: String,
    bins: Bins,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let Settings { samples, beta, kelvin, coordinate: _, bins } = node.parse()?;
    let source = reader.stage(node, "samples", &["sample"])?;
    let [beta, kelvin] = [&beta, &kelvin].map(|value| value.as_ref().map(std::slice::from_ref));
    let (unit, values) = Unit::choose(node, beta, kelvin, &*source.system)?;
    let observables = source.narrowed(node, "coordinate")?.observables;
    if !(bins.width() > 0.0 && bins.width().is_finite()) {
        return Err(node.fault("bins", "`from` must be less than `to`"));
    }
    analysis::stage(
        Profile { samples, beta: unit.beta(values[0]), coordinate: observables[0].clone(), bins },
        node,
        source,
        observables,
    )
}

impl Analysis for Profile {
    fn tables(&self) -> Vec<(&'static str, Table)> {
        vec![(
            "profile",
            CaseId::table()
                .floats(&["centre", "free_energy", "error", "exact", "beta"])
                .flags(&["reliable"]),
        )]
    }

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure> {
        let mut histogram = Histogram::new(samples.betas(), samples.blocks(), 0);
        for part in samples.scan(&["chain", "iteration", "rung", "energy", &self.coordinate]) {
            let part = part?;
            let (rungs, energies) = (part.integer_column("rung")?, part.float_column("energy")?);
            for (row, (block, &value)) in samples
                .blocks_of(&part)?
                .into_iter()
                .zip(part.float_column(&self.coordinate)?)
                .enumerate()
            {
                histogram.add_in_bin(
                    block,
                    rungs[row] as usize,
                    energies[row],
                    self.bins.holding(value),
                );
            }
        }
        let (wham, sound) = solve(histogram, samples, &["energy", &self.coordinate], findings)?;
        let ensemble = wham.at(self.beta);
        let doubt = ensemble
            .doubt()
            .inspect(|doubt| findings.warn(format!("at β = {}: {doubt}", self.beta)));
        for (bin, found) in ensemble.profile(self.bins.count.size()).into_iter().enumerate() {
            let edges = self.bins.edges(bin);
            let (value, error) = found
                .map(|found| (found.value + libm::log(self.bins.width()), found.error))
                .unzip();
            let exact = samples.lineage.system.exact_profile(&self.coordinate, self.beta, edges);
            let reliable = sound && doubt.is_none() && error.is_some_and(f64::is_finite);
            findings.push(
                "profile",
                cells![0.5 * (edges.0 + edges.1), value, error, exact, self.beta, reliable],
            );
        }
        Ok(())
    }
}
