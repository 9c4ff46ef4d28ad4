//! `model: {kind: double-well}`.

use std::sync::Arc;

use ladderlift_models::DoubleWell;
use ladderlift_prediction::{Error, Walk};
use ladderlift_tempering::{Engine, Fault, InstructionSet, Model};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::kind::ModelKind;
use crate::stage::{Derived, Reader, System};
use crate::yaml::Node;

pub(crate) const KIND: ModelKind =
    ModelKind { name: "double-well", build: &build, schema: Settings::json_schema };

/// A particle in the double well U(x) = C(x² − 1)². A step is one Metropolis move. Its observable
/// is `x`.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    /// The height C of the barrier.
    barrier: f64,
    /// The standard deviation of a proposed move.
    step: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { barrier: 10.0, step: 0.05 }
    }
}

struct Well(Settings, DoubleWell);

fn build(node: &Node, _: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let settings: Settings = node.parse()?;
    let well = DoubleWell::new(settings.barrier, settings.step)
        .map_err(|error| node.at(error.name).problem(error))?;
    Ok(Arc::new(Well(settings, well)))
}

impl System for Well {
    fn settings(&self) -> serde_json::Value {
        serde_json::json!({"kind": KIND.name, "barrier": self.0.barrier, "step": self.0.step})
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(self.1.engine(InstructionSet::best()))
    }

    fn observables(&self) -> Vec<String> {
        self.1.observables()
    }

    fn derived(&self, column: &str) -> Option<Derived<'_>> {
        (column == "energy").then(|| -> Derived<'_> { ("x", Box::new(|x| self.1.potential(x))) })
    }

    fn stream_version(&self) -> u32 {
        3
    }

    fn seconds_per_step(&self) -> f64 {
        1.7e-9
    }

    fn walk(&self, (hottest, coldest): (f64, f64), coarseness: f64) -> Option<Result<Walk, Error>> {
        let Settings { barrier, step } = self.0;
        // Out to βU = 18, and fine against both a proposal and the width of a cold well.
        let extent = (1.0 + (18.0 / (hottest * barrier)).sqrt()).sqrt();
        let width = (8.0 * coldest * barrier).sqrt().recip().min(extent / 4.0);
        let spacing = coarseness * (step / 4.0).min(width / 8.0);
        Some(Walk::new(|x| self.1.potential(x), step, extent, spacing))
    }

    fn ln_z(&self, beta: f64) -> Option<f64> {
        Some(self.1.ln_z(beta))
    }

    fn exact(&self, observable: &str, beta: f64) -> Option<f64> {
        let h = 1e-4 * beta;
        match observable {
            "energy" => Some((self.1.ln_z(beta - h) - self.1.ln_z(beta + h)) / (2.0 * h)),
            "x" => Some(0.0),
            _ => None,
        }
    }

    fn exact_profile(&self, coordinate: &str, beta: f64, (low, high): (f64, f64)) -> Option<f64> {
        (coordinate == "x").then(|| self.1.free_energy_of_bin(beta, low, high))
    }
}
