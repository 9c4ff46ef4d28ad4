//! What OpenMM runs on.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// The choice of a platform. What is left out is chosen by the first worker, for all.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Platform {
    /// Such as `CPU` or `CUDA`. The default is OpenMM's fastest, and it is an error if that fails.
    pub name: Option<String>,
    /// The default on a GPU is mixed.
    pub precision: Option<Precision>,
    /// Each of these GPUs gets a worker. The default is all that there are.
    pub devices: Vec<usize>,
    /// Any further properties, by OpenMM's names.
    pub properties: BTreeMap<String, String>,
}

/// The arithmetic on a GPU.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Precision {
    Single,
    Mixed,
    Double,
}

impl From<&str> for Platform {
    fn from(name: &str) -> Self {
        Self { name: Some(name.into()), ..Self::default() }
    }
}

/// What a worker has found.
#[derive(Clone, Deserialize)]
pub(super) struct Ready {
    /// The platform in words.
    pub(super) description: String,
    /// The choice, filled in. The processor has no devices.
    pub(super) name: String,
    pub(super) devices: Vec<usize>,
    pub(super) properties: BTreeMap<String, String>,
    /// Why a tabulated Lennard-Jones force could not be made fast, if so.
    pub(super) slow_because: Option<String>,
}

impl Ready {
    /// The same platform, for the worker at this `place`.
    pub(super) fn for_worker(&self, place: usize) -> Platform {
        Platform {
            name: Some(self.name.clone()),
            precision: None,
            devices: self.devices.get(place).copied().into_iter().collect(),
            properties: self.properties.clone(),
        }
    }
}
