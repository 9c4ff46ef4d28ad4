//! The stages of a file, checked and put in order.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ladderlift_tables::store::Stored;
use ladderlift_userdata::{InputError, Problem, unknown};

use crate::stage::kind::{Kind, Stage};
use crate::stage::system::Correction;
use crate::yaml::Scale;

pub struct Plan {
    pub file: PathBuf,
    /// It names the folder of results.
    pub name: String,
    pub scale: Scale,
    pub seed: u64,
    /// Each comes after those that it reads.
    pub stages: Vec<Planned>,
}

pub struct Planned {
    pub name: String,
    pub kind: &'static Kind,
    pub stage: Box<dyn Stage>,
    pub inputs: Vec<String>,
    pub input_files: BTreeMap<String, String>,
}

impl Planned {
    pub fn version(&self) -> u32 {
        self.kind.version.max(self.stage.stream_version())
    }

    /// What was wrong with a result of this earlier `version`, if a later one mended it.
    pub fn correction_since(&self, version: u32) -> Option<Correction> {
        let correction = self.stage.lineage().filter(|_| self.kind.random)?.correction()?;
        (version < correction.version.min(self.version())).then_some(correction)
    }

    /// Whether a finished result of this `version` is as right as one of today's.
    pub fn accepts(&self, version: u32) -> bool {
        let drew_other_numbers = self.kind.random
            && version < self.version()
            && self.correction_since(version).is_none();
        version == self.version() || drew_other_numbers
    }

    /// The warnings of its `stored` result, and what a later version has found wrong with it.
    pub fn warnings_of(&self, stored: &Stored) -> Vec<String> {
        let correction = self.correction_since(stored.manifest.recipe.kind_version);
        let warning = correction.map(|Correction { fault, .. }| {
            format!(
                "it stays, since its samples are not kept, but this program corrects it: {fault}"
            )
        });
        warning.into_iter().chain(stored.manifest.warnings()).collect()
    }

    /// Unset keys are left out, so that a new optional key leaves old results up to date.
    pub fn settings(&self) -> serde_json::Value {
        fn prune(value: &mut serde_json::Value) {
            match value {
                serde_json::Value::Object(map) => {
                    map.retain(|_, value| !value.is_null());
                    map.values_mut().for_each(prune);
                }
                serde_json::Value::Array(items) => items.iter_mut().for_each(prune),
                _ => {}
            }
        }
        let mut settings = self.stage.settings();
        prune(&mut settings);
        settings
    }
}

impl Plan {
    pub fn stage_names(&self) -> impl Iterator<Item = &str> {
        self.stages.iter().map(|planned| planned.name.as_str())
    }

    /// The `wanted` stages, or all, with everything that they read.
    pub fn needed_for(&self, wanted: &[String]) -> Result<Vec<&Planned>, InputError> {
        if let Some(name) =
            wanted.iter().find(|name| self.stage_names().all(|known| known != *name))
        {
            return Err(
                Problem::new(unknown("stage", name, self.stage_names())).into_error(&self.file)
            );
        }
        let mut needed: Vec<&Planned> = Vec::new();
        for planned in self.stages.iter().rev() {
            if wanted.is_empty()
                || wanted.contains(&planned.name)
                || needed.iter().any(|later| later.inputs.contains(&planned.name))
            {
                needed.push(planned);
            }
        }
        needed.reverse();
        Ok(needed)
    }
}
