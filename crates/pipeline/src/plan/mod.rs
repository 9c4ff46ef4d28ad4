//! A pipeline file, checked and put in order.

mod reader;
mod schema;
mod slurm;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;

pub(crate) use reader::Reader;
pub(crate) use schema::tagged_union;

use self::slurm::SlurmSettings;
use crate::input::{self, Node, Problem, limits, unknown};
use crate::stage::{Kind, Stage};
use crate::{InputError, Scale};

const VERSION: u64 = 1;

/// The top of a pipeline file.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Head {
    /// The version of this file's format: 1.
    #[expect(dead_code, reason = "checked first, from the node")]
    version: u64,
    /// The same file and seed give the same tables.
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    #[schemars(with = "Option<SlurmSettings>")]
    #[expect(dead_code, reason = "read at the chosen scale, from the node")]
    slurm: serde::de::IgnoredAny,
    /// Not read: a place for anchors that stages share.
    #[serde(default)]
    #[schemars(with = "Option<serde_json::Value>")]
    #[expect(dead_code, reason = "it is there to be ignored")]
    anchors: serde::de::IgnoredAny,
    /// The stages, by name.
    #[schemars(with = "serde_json::Value")]
    #[expect(dead_code, reason = "read stage by stage, from the node")]
    stages: serde::de::IgnoredAny,
}

/// A pipeline file in which nothing is wrong that can be seen without running it.
pub struct Pipeline {
    pub(crate) file: PathBuf,
    pub(crate) name: String,
    pub(crate) scale: Scale,
    pub(crate) seed: u64,
    pub(crate) slurm: SlurmSettings,
    /// Each after those that it reads.
    pub(crate) stages: Vec<Planned>,
}

pub(crate) struct Planned {
    pub(crate) name: String,
    pub(crate) kind: &'static Kind,
    pub(crate) stage: Box<dyn Stage>,
    pub(crate) inputs: Vec<String>,
    pub(crate) input_files: BTreeMap<String, String>,
}

impl Planned {
    /// Without the keys that are unset, so that a new optional key leaves old results up to date.
    pub(crate) fn settings(&self) -> serde_json::Value {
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

impl Pipeline {
    /// Reads and checks `file`, with its counts taken at `scale`.
    pub fn load(file: &Path, scale: Scale) -> Result<Self, InputError> {
        Self::read(file, scale).map_err(|problem| problem.into_error(file))
    }

    fn read(file: &Path, scale: Scale) -> Result<Self, Problem> {
        let root = input::parse_yaml(&input::read_file(file, limits::YAML_BYTES)?)?;
        check_version(&root)?;
        let head: Head = root.parse()?;
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if name.chars().all(|c| c == '.') {
            return Err(Problem::new("the file's name cannot name a folder of results"));
        }
        let slurm = root
            .get("slurm")
            .map(|node| node.at_scale(scale)?.parse())
            .transpose()?
            .unwrap_or_default();
        let stages = root.at("stages");
        let planned = reader::plan(stages, file, scale)?;
        // A mistake at another scale is better found now than after the quick run.
        let given = |other: &Scale| {
            stages.entries().into_iter().flatten().all(|entry| entry.value.at_scale(*other).is_ok())
        };
        for other in Scale::ALL
            .into_iter()
            .filter(|other| *other != scale && stages.depends_on_scale())
            .filter(given)
        {
            reader::plan(stages, file, other)?;
        }
        Ok(Self { file: file.into(), name, scale, seed: head.seed, slurm, stages: planned })
    }

    /// The file's stem, which names its folder of results.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The stages' names, each after those that it reads.
    pub fn stage_names(&self) -> impl Iterator<Item = &str> {
        self.stages.iter().map(|planned| planned.name.as_str())
    }

    /// The `wanted` stages, or all, with everything that they read.
    pub(crate) fn needed_for(&self, wanted: &[String]) -> Result<Vec<&Planned>, InputError> {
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

/// Comes before all else, since a later version may have keys that this one does not know.
pub(crate) fn check_version(root: &Node) -> Result<(), Problem> {
    let (version, _) = root.split_off("version")?;
    match version.parse::<u64>().map_err(|problem| problem.under("version"))? {
        VERSION => Ok(()),
        other => {
            Err(root.fault("version", format!("this program reads version {VERSION}, not {other}")))
        }
    }
}
