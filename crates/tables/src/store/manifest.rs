//! What a result was made from, and what it consists of.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::store::failure::Failure;
use crate::store::files;

pub const MANIFEST: &str = "manifest.json";
const FORMAT: u32 = 1;
/// It rises whenever a key of a stage that samples gets another default.
const DEFAULTS: u32 = 2;

/// All that a stage's result depends on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub kind: String,
    pub kind_version: u32,
    pub settings: serde_json::Value,
    /// A stage that draws no random numbers has none.
    pub seed: Option<u64>,
    /// The hash of each file that the settings name.
    pub input_files: BTreeMap<String, String>,
    /// The fingerprint of each stage that is read.
    pub inputs: BTreeMap<String, String>,
}

impl Recipe {
    /// Whether the result comes from random numbers, as samples, weights and tunings do.
    pub fn is_random(&self) -> bool {
        self.seed.is_some()
    }

    pub fn key(&self) -> String {
        files::hash_of_value(self)
    }
}

/// What a stage knows of one of its cases, so that it need not be computed again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CaseRecord {
    pub key: String,
    pub warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    /// What its steps ran on, if that was not this program. A run that was resumed may have several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub platforms: Vec<String>,
}

/// The state of a case's first chains early in their run, which `verify` reaches again from the seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    /// They count from the start, with the equilibration and the burn-in.
    pub iterations: u64,
    pub hash: String,
    /// How the engine rounded, if that depends on the processor.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rounding: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Manifest {
    format: u32,
    pub key: String,
    #[serde(flatten)]
    pub recipe: Recipe,
    program: String,
    /// The set of defaults that filled in its settings. Release 0.1.0 did not say.
    #[serde(default)]
    defaults: u32,
    pub seconds: f64,
    /// The BLAKE3 hash of each file, by its path in the result's folder.
    pub files: BTreeMap<String, String>,
    pub cases: BTreeMap<String, CaseRecord>,
}

impl Manifest {
    pub fn new(
        recipe: Recipe,
        seconds: f64,
        files: BTreeMap<String, String>,
        cases: BTreeMap<String, CaseRecord>,
    ) -> Self {
        let program = format!("ladderlift {}", env!("CARGO_PKG_VERSION"));
        Self {
            format: FORMAT,
            key: recipe.key(),
            recipe,
            program,
            defaults: DEFAULTS,
            seconds,
            files,
            cases,
        }
    }

    pub fn read(folder: &Path) -> Result<Option<Self>, Failure> {
        let path = folder.join(MANIFEST);
        let Some(manifest) = files::read_versioned::<Self>(&path, FORMAT)? else { return Ok(None) };
        if manifest.key != manifest.recipe.key() {
            return Err(Failure::damaged(&path, "its key does not match its settings"));
        }
        Ok(Some(manifest))
    }

    /// Whether a key that its file left out may have had another default than today's.
    pub fn has_earlier_defaults(&self) -> bool {
        // The second set differs from the first in the rungs of a trajectory alone.
        let has_trajectory = !self.recipe.settings["trajectory_every"].is_null();
        self.defaults < DEFAULTS - u32::from(!has_trajectory)
    }

    /// What a stage that reads this result depends on.
    pub fn fingerprint(&self) -> String {
        let tables = self.files.iter().filter(|(name, _)| name.ends_with(".parquet"));
        files::hash_of_value(&(&self.key, tables.collect::<Vec<_>>()))
    }

    /// A hash of all of the result, but for the time that it took.
    pub fn digest(&self) -> String {
        files::hash_of_value(&(&self.key, &self.files, &self.cases))
    }

    pub fn warnings(&self) -> Vec<String> {
        self.cases.values().flat_map(|case| case.warnings.iter().cloned()).collect()
    }
}
