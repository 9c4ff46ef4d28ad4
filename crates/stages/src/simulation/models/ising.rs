//! `model: {kind: ising}`.

use std::sync::Arc;

use ladderlift_models::{Ising, onsager};
use ladderlift_tables::records::Parameter;
use ladderlift_tempering::{Engine, Fault, InstructionSet, Model};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::Deserialize;

use super::kind::ModelKind;
use crate::stage::{Correction, Curve, Derived, Reader, System};
use crate::yaml::{Count, Node};

pub(crate) const KIND: ModelKind =
    ModelKind { name: "ising", build: &build, schema: Settings::json_schema };

/// The Ising model on a periodic square lattice, with J = 1. A step is one Metropolis sweep. Its
/// observables are `energy_density`, `magnetisation`, `abs_magnetisation` and `susceptibility`.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The number of spins along one side.
    side: Count<2, 1024>,
}

struct Lattice(Settings, Ising);

fn build(node: &Node, _: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let settings: Settings = node.parse()?;
    let lattice =
        Ising::new(settings.side.size()).map_err(|error| node.at(error.name).problem(error))?;
    Ok(Arc::new(Lattice(settings, lattice)))
}

/// The columns that follow from the magnetisation of so many `spins`.
pub(super) fn from_magnetisation(column: &str, spins: f64) -> Option<Derived<'static>> {
    let of: Box<dyn Fn(f64) -> f64> = match column {
        "abs_magnetisation" => Box::new(f64::abs),
        "susceptibility" => Box::new(move |own| (own * spins + 0.5).floor() * own),
        _ => return None,
    };
    Some(("magnetisation", of))
}

impl System for Lattice {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"kind": KIND.name, "side": self.0.side})
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(self.1.engine(InstructionSet::best()))
    }

    fn observables(&self) -> Vec<String> {
        self.1.observables()
    }

    fn derived(&self, column: &str) -> Option<Derived<'_>> {
        let spins = self.1.spins() as f64;
        match column {
            "energy_density" => Some(("energy", Box::new(move |energy| energy / spins))),
            _ => from_magnetisation(column, spins),
        }
    }

    fn stream_version(&self) -> u32 {
        3
    }

    fn correction(&self, lowest_beta: f64, _: bool) -> Option<Correction> {
        let fault = "the sweep of a small or very hot lattice missed some states";
        self.1.is_lazy(lowest_beta).then_some(Correction { version: 4, fault })
    }

    fn seconds_per_step(&self) -> f64 {
        6e-11 * self.1.spins() as f64
    }

    fn parameter(&self) -> Parameter {
        Parameter::BETA_FROM_ZERO
    }

    fn numbers_in_group(&self) -> f64 {
        self.1.spins() as f64
    }

    fn is_discrete(&self) -> bool {
        true
    }

    fn step_name(&self) -> &'static str {
        "sweep"
    }

    fn particles(&self) -> Option<f64> {
        Some(self.1.spins() as f64)
    }

    fn scaled_energy(&self) -> Option<&'static str> {
        Some("energy_density")
    }

    fn ln_z(&self, beta: f64) -> Option<f64> {
        Some(self.1.ln_z(beta))
    }

    fn exact(&self, observable: &str, beta: f64) -> Option<f64> {
        match observable {
            "energy" => Some(self.1.energy_density(beta) * self.1.spins() as f64),
            "energy_density" => Some(self.1.energy_density(beta)),
            "specific_heat" => Some(self.1.specific_heat(beta)),
            "magnetisation" => Some(0.0),
            _ => None,
        }
    }

    fn limit(&self, observable: &str) -> Option<Curve<'_>> {
        let curve = match observable {
            "energy_density" => onsager::energy_density,
            "specific_heat" => onsager::specific_heat,
            "abs_magnetisation" => onsager::magnetisation,
            _ => return None,
        };
        Some(("Onsager", Box::new(curve)))
    }
}
