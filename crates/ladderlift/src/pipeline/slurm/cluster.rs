//! What we ask of Slurm, and how its answers are read. A cluster of `None` is the default one.

use super::command::{Cause, Refusal, call};

/// Slurm's own default for `MaxArraySize`.
const USUAL_LARGEST_ARRAY: usize = 1001;

/// What a job's state means for us. The states are those of `man squeue`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// It is queued, running, requeued, suspended or the like.
    Live,
    Completed,
    /// It ended through no fault of its own, and can go on from its checkpoints.
    CutShort,
    Cancelled,
    Failed,
    /// It left the queue between two looks, so that we do not know how it ended.
    Forgotten,
}

impl Standing {
    fn of(state: &str) -> Self {
        match state {
            "COMPLETED" => Self::Completed,
            "TIMEOUT" | "PREEMPTED" | "NODE_FAIL" | "BOOT_FAIL" => Self::CutShort,
            "CANCELLED" => Self::Cancelled,
            "FAILED" | "OUT_OF_MEMORY" | "DEADLINE" | "REVOKED" | "SPECIAL_EXIT" => Self::Failed,
            _ => Self::Live,
        }
    }
}

/// A job, or a task of an array, as `squeue` lists it.
#[derive(Clone, Debug)]
pub(super) struct SlurmJob {
    pub(super) cluster: Option<String>,
    /// What `sbatch` returned.
    pub(super) submission: u64,
    /// The task's own `SLURM_JOB_ID`.
    pub(super) id: String,
    pub(super) state: String,
    pub(super) standing: Standing,
    pub(super) reason: String,
    pub(super) name: String,
}

impl SlurmJob {
    pub(super) fn is_live(&self) -> bool {
        self.standing == Standing::Live
    }

    /// A job that is completing has ended or had its signal, and may be saving.
    pub(super) fn is_active(&self) -> bool {
        self.is_live() && self.state != "COMPLETING"
    }
}

/// What one look at the clusters shows.
#[derive(Default)]
pub(super) struct Queue {
    /// The jobs for one folder of results, with those that ended lately.
    pub(super) jobs: Vec<SlurmJob>,
    /// Whether the user has any live job, of ours or not.
    pub(super) is_in_use: bool,
}

fn on(cluster: Option<&str>, arguments: &[&str]) -> Vec<String> {
    let choice = cluster.map(|cluster| format!("--clusters={cluster}"));
    choice.into_iter().chain(arguments.iter().map(|&argument| argument.into())).collect()
}

pub(super) fn submit(name: &str, options: &[String], script: &str) -> Result<SlurmJob, Refusal> {
    let ours = ["--parsable".into(), format!("--job-name={name}")];
    let answer = call("sbatch", &[&ours, options].concat(), script)?;
    // A site's wrapper may print lines of its own, or drop `--parsable`.
    let read = |line: &str| {
        let line = line.trim().trim_start_matches("Submitted batch job ");
        let parts = line.split_once(';').or(line.split_once(" on cluster "));
        let (number, cluster) = parts.unwrap_or((line, ""));
        let submission: u64 = number.parse().ok()?;
        Some(SlurmJob {
            cluster: (!cluster.is_empty()).then(|| cluster.into()),
            submission,
            id: submission.to_string(),
            state: "PENDING".into(),
            standing: Standing::Live,
            reason: String::new(),
            name: name.into(),
        })
    };
    answer.lines().rev().find_map(read).ok_or_else(|| Refusal {
        cause: Cause::NoNumber,
        message: format!("`sbatch` gave no job number: {}", answer.trim()),
    })
}

impl Queue {
    /// Adds this user's jobs on the `cluster` whose names start with `prefix`.
    pub(super) fn read(&mut self, cluster: Option<&str>, prefix: &str) -> Result<(), Refusal> {
        let mut arguments =
            vec!["--me", "--all", "--noheader", "--states=all", "--format=%F|%A|%T|%r|%j"];
        // Only the headers tell which of all the clusters a job is on.
        arguments.retain(|&argument| argument != "--noheader" || cluster != Some("all"));
        let answer = call("squeue", &on(cluster, &arguments), "")?;
        let mut cluster = cluster.filter(|&name| name != "all");
        for line in answer.lines() {
            cluster = line.strip_prefix("CLUSTER:").map(str::trim).or(cluster);
            let fields: Vec<&str> = line.splitn(4, '|').map(str::trim).collect();
            let [submission, id, state, rest] = fields[..] else { continue };
            let Ok(submission) = submission.parse() else { continue };
            let standing = Standing::of(state.split(' ').next().unwrap_or(state));
            self.is_in_use |= standing == Standing::Live;
            if let Some((reason, name)) = rest.find(prefix).map(|start| rest.split_at(start)) {
                self.jobs.push(SlurmJob {
                    cluster: cluster.map(String::from),
                    submission,
                    id: id.into(),
                    state: state.into(),
                    standing,
                    reason: reason.trim_end_matches('|').into(),
                    name: name.into(),
                });
            }
        }
        Ok(())
    }
}

pub(super) fn cancel(cluster: Option<&str>, submissions: &[String]) -> Result<(), Refusal> {
    call("scancel", &[&on(cluster, &["--quiet"]), submissions].concat(), "").map(drop)
}

/// The most tasks in one array; 0 if the cluster allows no arrays.
pub(super) fn largest_array(cluster: Option<&str>) -> Result<usize, Refusal> {
    let configuration = match call("scontrol", &on(cluster, &["show", "config"]), "") {
        // If this guess is too large, `sbatch` says so.
        Err(Refusal { cause: Cause::Other, .. }) => return Ok(USUAL_LARGEST_ARRAY),
        answer => answer?,
    };
    let limit = |setting: &str| {
        let (name, value) = setting.split_once('=')?;
        ["MaxArraySize", "max_array_tasks"]
            .contains(&name.trim())
            .then(|| value.trim().parse().ok())?
    };
    // `max_array_tasks` is one of the comma-separated `SchedulerParameters`.
    let settings =
        configuration.lines().flat_map(|line| [line].into_iter().chain(line.split([' ', ','])));
    Ok(settings.filter_map(limit).min().unwrap_or(USUAL_LARGEST_ARRAY))
}
