//! The top-level key `slurm`. It is part of no stage's key.

use std::collections::BTreeMap;

use ladderlift_stages::stage::Planned;
use ladderlift_stages::yaml::{Count, List, Node};
use ladderlift_userdata::{Problem, limits, unknown};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::pipeline::kinds::KINDS;
use crate::pipeline::sbatch_option::SbatchOption;

/// What each job asks of Slurm. None of it changes a result.
#[derive(Clone, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct SlurmSettings {
    /// The partition to run on. Default: the cluster's.
    partition: Option<String>,
    /// The account to charge. Default: the cluster's.
    account: Option<String>,
    /// The time limit, as for `sbatch --time`, such as "4:00:00". A job that reaches it is sent
    /// again. Default: the cluster's.
    #[schemars(with = "Option<serde_json::Value>")]
    time: Option<String>,
    /// The memory, as for `sbatch --mem`, such as 2G. Default: the cluster's.
    #[schemars(with = "Option<serde_json::Value>")]
    memory: Option<String>,
    /// The cores of each job. Default: the cluster's.
    cpus: Option<Count<1, 4096>>,
    /// The cases in one task of a job array. Eight Ising cases of 64 chains run as fast as one.
    /// Default: 1.
    cases_per_task: Option<Count<1, { limits::CASES as u64 }>>,
    /// Further options for `sbatch`, such as `--gres=gpu:1`.
    #[schemars(with = "Option<List<String>>")]
    options: Option<Options>,
    /// Changes to these settings for every stage of a kind, such as `sample`.
    kinds: Option<BTreeMap<String, SlurmSettings>>,
    /// Changes for single stages, by name. They come after those by kind.
    stages: Option<BTreeMap<String, SlurmSettings>>,
}

#[derive(Clone, Deserialize)]
#[serde(try_from = "List<String>")]
struct Options(Vec<SbatchOption>);

impl TryFrom<List<String>> for Options {
    type Error = String;

    fn try_from(items: List<String>) -> Result<Self, String> {
        SbatchOption::read_all(&items).map(Self)
    }
}

impl SlurmSettings {
    pub(crate) fn read(node: &Node, stages: &[Planned]) -> Result<Self, Problem> {
        let settings = node.parse()?;
        let kinds: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
        let names: Vec<&str> = stages.iter().map(|planned| planned.name.as_str()).collect();
        for (key, what, known) in [("kinds", "kind", kinds), ("stages", "stage", names)] {
            for entry in node.get(key).and_then(|map| map.entries().ok()).unwrap_or_default() {
                if !known.contains(&entry.key.as_str()) {
                    let cause = unknown(what, &entry.key, known.iter().copied());
                    return Err(Problem::new(cause).at(&entry.place));
                }
                if let Some(inner) = entry.value.get("kinds").or(entry.value.get("stages")) {
                    return Err(inner.problem("`kinds` and `stages` go directly under `slurm`"));
                }
            }
        }
        Ok(settings)
    }

    /// The settings that hold for a stage, from the general to the particular.
    fn layers(&self, planned: &Planned) -> impl Iterator<Item = &Self> {
        let of_kind = self.kinds.as_ref().and_then(|kinds| kinds.get(planned.kind.name));
        let own = self.stages.as_ref().and_then(|stages| stages.get(&planned.name));
        [Some(self), of_kind, own].into_iter().flatten()
    }

    pub(crate) fn cases_per_task(&self, planned: &Planned) -> usize {
        self.layers(planned).filter_map(|layer| layer.cases_per_task).last().map_or(1, Count::size)
    }

    /// An option takes the place of a more general one that sets the same thing.
    pub(crate) fn options(&self, planned: &Planned) -> Vec<SbatchOption> {
        let mut options: Vec<SbatchOption> = Vec::new();
        for layer in self.layers(planned) {
            for later in [&layer.named()[..], layer.options.as_ref().map_or(&[], |own| &own.0)] {
                options.retain(|old| later.iter().all(|new| new.subject() != old.subject()));
                options.extend_from_slice(later);
            }
        }
        options
    }

    fn named(&self) -> Vec<SbatchOption> {
        let named = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.memory),
            ("cpus-per-task", &self.cpus.map(|cpus| cpus.0.to_string())),
        ];
        named
            .into_iter()
            .filter_map(|(name, value)| Some(SbatchOption::new(name, value.as_ref()?)))
            .collect()
    }
}
