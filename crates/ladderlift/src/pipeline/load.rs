//! A pipeline file, checked and put in order.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ladderlift_stages::stage::{Chosen, Plan, plan};
use ladderlift_stages::yaml::{Node, Scale, read_pipeline};
use ladderlift_userdata::{InputError, Problem};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::pipeline::kinds::KINDS;
use crate::pipeline::slurm_settings::SlurmSettings;

/// These keys are not indented.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Head {
    /// The version of the file's format, which is 1.
    #[expect(dead_code, reason = "checked first, from the node")]
    version: u64,
    /// Another pipeline file, relative to this one. Its stages and keys are taken, and this file's
    /// change them: maps are merged key by key, and `null` removes a key or a stage.
    #[expect(dead_code, reason = "followed as the file is read")]
    include: Option<String>,
    /// New names for included stages, as in `{old: new}`.
    #[expect(dead_code, reason = "followed as the file is read")]
    rename: Option<BTreeMap<String, String>>,
    /// The seed of all random numbers. The same file and seed give the same tables.
    #[serde(default)]
    seed: u64,
    /// What each job asks of Slurm, under `--executor slurm`.
    #[serde(default)]
    #[schemars(with = "Option<SlurmSettings>")]
    #[expect(dead_code, reason = "read at the chosen scale, from the node")]
    slurm: serde::de::IgnoredAny,
    /// A place for YAML anchors that stages share. It is not read.
    #[serde(default)]
    #[schemars(with = "Option<serde_json::Value>")]
    #[expect(dead_code, reason = "it is there to be ignored")]
    anchors: serde::de::IgnoredAny,
    /// The stages, by name. Each has a `kind`, and the keys of that kind. A file with `include`
    /// needs none of its own.
    #[schemars(with = "serde_json::Value")]
    #[expect(dead_code, reason = "read stage by stage, from the node")]
    stages: serde::de::IgnoredAny,
}

/// A pipeline file in which nothing is wrong that can be seen without running it.
#[derive(Clone)]
pub struct Pipeline {
    pub(crate) plan: Arc<Plan>,
    pub(crate) slurm: SlurmSettings,
    /// The value of `stages`, to plan again from.
    pub(crate) stages: Node,
    /// The file whose results are this pipeline's.
    pub(crate) owner: PathBuf,
}

impl Pipeline {
    /// Reads and checks `file`, with its counts taken at `scale`.
    pub fn load(file: &Path, scale: Scale) -> Result<Self, InputError> {
        Self::read(file, scale, Node::clone).map_err(|problem| problem.into_error(file))
    }

    /// Like `load`, with the stages as `edit` gives them.
    pub(crate) fn read(
        file: &Path,
        scale: Scale,
        edit: impl FnOnce(&Node) -> Node,
    ) -> Result<Self, Problem> {
        let root = read_pipeline(file)?;
        let head: Head = root.parse()?;
        let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if name.chars().all(|c| c == '.') {
            return Err(Problem::new("the file's name cannot name a folder of results"));
        }
        let stages = &edit(root.at("stages"));
        let planned = plan(stages, KINDS, scale, &Chosen::new())?;
        let slurm = match root.get("slurm") {
            Some(node) => SlurmSettings::read(&node.at_scale(scale)?, &planned)?,
            None => SlurmSettings::default(),
        };
        // A mistake at another scale is better found now than after the quick run.
        let given = |other: &Scale| {
            stages.entries().into_iter().flatten().all(|entry| entry.value.at_scale(*other).is_ok())
        };
        let is_other = |other: &Scale| *other != scale && stages.depends_on_scale();
        for other in Scale::ALL.into_iter().filter(is_other).filter(given) {
            plan(stages, KINDS, other, &Chosen::new())?;
        }
        let plan = Plan { file: file.into(), name, scale, seed: head.seed, stages: planned };
        Ok(Self { plan: Arc::new(plan), slurm, stages: stages.clone(), owner: file.into() })
    }

    /// The same pipeline with the stages of this `node`, on the ladders that its tunings have `chosen`.
    pub(crate) fn planned_from(&self, node: Node, chosen: &Chosen) -> Result<Self, InputError> {
        let Plan { file, name, scale, seed, .. } = &*self.plan;
        let stages =
            plan(&node, KINDS, *scale, chosen).map_err(|problem| problem.into_error(file))?;
        let plan =
            Plan { file: file.clone(), name: name.clone(), scale: *scale, seed: *seed, stages };
        Ok(Self { plan: Arc::new(plan), stages: node, ..self.clone() })
    }
}
