//! `model: {kind: ising-field}`.

use std::sync::Arc;

use ladderlift_models::{Ising, IsingField};
use ladderlift_tables::records::Parameter;
use ladderlift_tempering::{Engine, Fault, InstructionSet, Model};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::Deserialize;

use super::ising::from_magnetisation;
use super::kind::ModelKind;
use crate::stage::{Derived, Reader, System};
use crate::yaml::{Count, Node};

pub(crate) const KIND: ModelKind =
    ModelKind { name: "ising-field", build: &build, schema: Settings::json_schema };

/// The same lattice at a fixed β, for a ladder in the external field. A step is one heat-bath
/// sweep. Its observables are `bond_energy`, `magnetisation`, `abs_magnetisation` and
/// `susceptibility`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The number of spins along one side.
    side: Count<2, 1024>,
    /// The inverse temperature of every rung.
    beta: f64,
}

struct InField(Settings, IsingField);

fn build(node: &Node, _: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let settings: Settings = node.parse()?;
    let model = Ising::new(settings.side.size())
        .and_then(|lattice| IsingField::new(lattice, settings.beta))
        .map_err(|error| node.at(error.name).problem(error))?;
    Ok(Arc::new(InField(settings, model)))
}

impl System for InField {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"kind": KIND.name, "side": self.0.side, "beta": self.0.beta})
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(self.1.engine(InstructionSet::best()))
    }

    fn observables(&self) -> Vec<String> {
        self.1.observables()
    }

    fn parameter(&self) -> Parameter {
        Parameter::FIELD
    }

    fn derived(&self, column: &str) -> Option<Derived<'_>> {
        from_magnetisation(column, self.0.side.0.pow(2) as f64)
    }

    fn stream_version(&self) -> u32 {
        3
    }

    fn seconds_per_step(&self) -> f64 {
        9e-11 * self.0.side.0.pow(2) as f64
    }

    fn numbers_in_group(&self) -> f64 {
        self.0.side.0.pow(2) as f64
    }

    /// By Bethe's approximation: each neighbour adds u = atanh(tanh β·tanh(βh + 3u)) to βh.
    fn typical_energy(&self, field: f64) -> Option<f64> {
        let (beta, spins) = (self.0.beta, self.0.side.0.pow(2) as f64);
        let next = |u: f64, _| libm::atanh(libm::tanh(beta) * libm::tanh(beta * field + 3.0 * u));
        Some(-beta * spins * libm::tanh(beta * field + 4.0 * (0..200).fold(0.0, next)))
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn step_name(&self) -> &'static str {
        "sweep"
    }
}
