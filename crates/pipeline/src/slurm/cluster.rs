//! Slurm's commands. Options travel as arguments, never through a shell.

use std::io::Write;
use std::process::{Command, Stdio};

use ladderlift_store::Failure;

/// What a job's state means for us. The states are those of `man squeue`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// Queued, running, requeued, suspended and the like.
    Live,
    Completed,
    /// Ended through no fault of its own, and can go on from its checkpoints.
    CutShort,
    Cancelled,
    Failed,
}

/// A job, or a task of an array, as `squeue` lists it.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    /// What `sbatch` returned.
    pub(crate) submission: u64,
    /// The task's own `SLURM_JOB_ID`.
    pub(crate) id: u64,
    pub(crate) state: String,
    pub(crate) name: String,
}

impl Listed {
    pub(crate) fn standing(&self) -> Standing {
        match self.state.as_str() {
            "COMPLETED" => Standing::Completed,
            "TIMEOUT" | "PREEMPTED" | "NODE_FAIL" | "BOOT_FAIL" => Standing::CutShort,
            "CANCELLED" => Standing::Cancelled,
            "FAILED" | "OUT_OF_MEMORY" | "DEADLINE" | "REVOKED" | "SPECIAL_EXIT" => {
                Standing::Failed
            }
            _ => Standing::Live,
        }
    }
}

fn call(program: &str, arguments: &[String], input: &str) -> Result<String, Failure> {
    let unable = |error| {
        Failure::other(format!("cannot run `{program}`, which --executor slurm needs: {error}"))
    };
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // A user's defaults for these could hide jobs from us, or ask questions.
    for (name, _) in std::env::vars_os() {
        if name
            .to_str()
            .is_some_and(|name| name.starts_with("SQUEUE_") || name.starts_with("SCANCEL_"))
        {
            command.env_remove(name);
        }
    }
    // Ctrl-C must not kill an `sbatch` whose job we then could not cancel.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn().map_err(unable)?;
    // If it stops reading, its own message says why.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    let output = child.wait_with_output().map_err(unable)?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(Failure::other(format!(
            "`{program}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )))
    }
}

/// The new job's number.
pub(crate) fn submit(options: &[String], script: &str) -> Result<u64, Failure> {
    let answer = call("sbatch", &[&["--parsable".into()], options].concat(), script)?;
    let number = answer.lines().last().and_then(|line| line.split(';').next()?.trim().parse().ok());
    number.ok_or_else(|| Failure::other(format!("`sbatch` gave no job number: {answer}")))
}

/// This user's jobs whose names start with `prefix`, with those that ended lately.
pub(crate) fn list(prefix: &str) -> Result<Vec<Listed>, Failure> {
    let arguments =
        ["--me", "--all", "--noheader", "--states=all", "--format=%F|%A|%T|%j"].map(String::from);
    let parse = |line: &str| {
        let [submission, id, state, name] = line.trim().splitn(4, '|').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        Some(Listed {
            submission: submission.parse().ok()?,
            id: id.parse().ok()?,
            state: state.into(),
            name: name.into(),
        })
    };
    Ok(call("squeue", &arguments, "")?
        .lines()
        .filter_map(parse)
        .filter(|job| job.name.starts_with(prefix))
        .collect())
}

pub(crate) fn cancel<'j>(jobs: impl Iterator<Item = &'j Listed>) -> Result<(), Failure> {
    let mut numbers: Vec<String> = jobs
        .filter(|job| job.standing() == Standing::Live)
        .map(|job| job.submission.to_string())
        .collect();
    numbers.sort();
    numbers.dedup();
    if numbers.is_empty() {
        Ok(())
    } else {
        call("scancel", &[&["--quiet".into()], &numbers[..]].concat(), "").map(drop)
    }
}

/// The most tasks in one array; 0 if the cluster allows no arrays.
pub(crate) fn largest_array() -> Result<usize, Failure> {
    let configuration = call("scontrol", &["show".into(), "config".into()], "")?;
    let limit = |setting: &str| {
        let (name, value) = setting.split_once('=')?;
        ["MaxArraySize", "max_array_tasks"]
            .contains(&name.trim())
            .then(|| value.trim().parse().ok())?
    };
    // `max_array_tasks` is one of the comma-separated `SchedulerParameters`.
    let settings =
        configuration.lines().flat_map(|line| [line].into_iter().chain(line.split([' ', ','])));
    Ok(settings.filter_map(limit).min().unwrap_or(1001))
}
