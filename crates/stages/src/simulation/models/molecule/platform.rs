//! The key `platform` of a molecule.

use std::collections::BTreeMap;

use ladderlift_molecules::{Platform, Precision};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::yaml::{Count, List, Node};

/// A platform's name, or its settings.
#[derive(JsonSchema)]
#[schemars(untagged)]
#[expect(dead_code, reason = "it only gives the schema")]
pub(super) enum PlatformChoice {
    Name(String),
    Settings(PlatformSettings),
}

/// What OpenMM runs on. None of it makes a result stale.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct PlatformSettings {
    /// The platform, such as CPU, CUDA or OpenCL. Default: the fastest.
    name: Option<String>,
    /// The arithmetic on a GPU: `single`, `mixed` or `double`. Default: `mixed`.
    #[schemars(with = "Option<String>")]
    precision: Option<Precision>,
    /// The GPUs to use, counted from 0. Each entry gets a worker. Default: all.
    devices: Option<List<Count<0, 1023>>>,
    /// Further properties, under OpenMM's names.
    properties: Option<BTreeMap<String, String>>,
}

pub(super) fn read(model: &Node) -> Result<Platform, Problem> {
    let Some(node) = model.get("platform") else { return Ok(Platform::default()) };
    if let Ok(name) = node.text() {
        return Ok(name.into());
    }
    let PlatformSettings { name, precision, devices, properties } =
        node.parse().map_err(|problem| problem.under("platform"))?;
    let devices = devices.iter().flat_map(|all| all.iter()).map(|device| device.size()).collect();
    Ok(Platform { name, precision, devices, properties: properties.unwrap_or_default() })
}
