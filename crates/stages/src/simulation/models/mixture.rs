//! `model: {kind: gaussian-mixture}`.

use std::sync::Arc;

use ladderlift_models::GaussianMixture;
use ladderlift_tables::records::Parameter;
use ladderlift_tables::store::files;
use ladderlift_tempering::{Engine, Fault, Model};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::kind::ModelKind;
use crate::stage::{Reader, System};
use crate::yaml::{Count, Node};

pub(crate) const KIND: ModelKind =
    ModelKind { name: "gaussian-mixture", build: &build, schema: Settings::json_schema };

/// A posterior with a narrow and a wide Gaussian mode. β = 0 is a broad prior, and β = 1 the
/// posterior. Its observables are `x` and `narrow`, which is 1 in the narrow mode and else 0.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
struct Settings {
    /// The number of coordinates.
    dimensions: Count<1, 10_000>,
    /// The standard deviation of the narrow mode; that of the wide one is 1.
    width: f64,
    /// The narrow mode's share of the likelihood.
    share: f64,
    /// The distance between the two centres.
    distance: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { dimensions: Count(16), width: 0.8, share: 0.7, distance: 12.0 }
    }
}

struct TwoModes(Settings, GaussianMixture);

fn build(node: &Node, _: &mut Reader<'_>) -> Result<Arc<dyn System>, Problem> {
    let settings @ Settings { dimensions, width, share, distance } = node.parse()?;
    let mixture = GaussianMixture::new(dimensions.size(), width, share, distance)
        .map_err(|error| node.at(error.name).problem(error))?;
    Ok(Arc::new(TwoModes(settings, mixture)))
}

impl System for TwoModes {
    fn settings(&self) -> serde_json::Value {
        let mut settings = files::json(&self.0);
        settings["kind"] = KIND.name.into();
        settings
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(self.1.engine())
    }

    fn observables(&self) -> Vec<String> {
        self.1.observables()
    }

    fn parameter(&self) -> Parameter {
        Parameter::BETA_FROM_ZERO
    }

    fn seconds_per_step(&self) -> f64 {
        2e-8 + 3e-9 * self.0.dimensions.0 as f64
    }

    fn ln_z(&self, beta: f64) -> Option<f64> {
        Some(self.1.ln_z(beta))
    }

    fn exact(&self, observable: &str, beta: f64) -> Option<f64> {
        (observable == "narrow").then(|| self.1.narrow_share(beta))
    }
}
