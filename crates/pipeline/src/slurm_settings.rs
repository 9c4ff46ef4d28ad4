//! The top-level key `slurm`. It is part of no stage's key.

use ladderlift_input::{Count, List, limits};
use schemars::JsonSchema;
use serde::Deserialize;

/// What each job asks of Slurm, under `--executor slurm`.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct SlurmSettings {
    partition: Option<String>,
    account: Option<String>,
    /// As for `sbatch --time`, such as "4:00:00". A job that reaches it is sent again.
    #[schemars(with = "Option<serde_json::Value>")]
    time: Option<String>,
    /// As for `sbatch --mem`, such as 2G.
    #[schemars(with = "Option<serde_json::Value>")]
    memory: Option<String>,
    /// Cores for each job.
    cpus: Count<1, 4096>,
    /// Cases in one task of an array. Eight Ising cases of 64 chains fill a register.
    pub(crate) cases_per_task: Count<1, { limits::CASES as u64 }>,
    /// Further options for `sbatch`, such as --gres=gpu:1.
    options: Option<List<String>>,
}

impl SlurmSettings {
    pub(crate) fn options(&self) -> impl Iterator<Item = String> {
        let named = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.memory),
        ];
        let named = named
            .into_iter()
            .filter_map(|(option, value)| Some(format!("--{option}={}", value.as_ref()?)));
        named
            .chain([format!("--cpus-per-task={}", self.cpus.0)])
            .chain(self.options.iter().flat_map(|list| list.to_vec()))
    }
}
