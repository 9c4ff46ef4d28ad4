//! Runs one of Slurm's commands, and tells a refusal for now from one for good.
//!
//! Options travel as arguments, never through a shell.

use std::io::Write;
use std::process::{Command, Stdio};

/// Why a command did not do its work. Slurm's exit status is the same for all, so its words decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// The command could not be started.
    Absent,
    /// No answer came, though the controller may have acted.
    Unanswered,
    /// The controller is down, or takes no requests for now.
    Busy,
    /// The job would pass a limit on the number of jobs in the queue.
    QueueFull,
    /// The job would pass some limit that Slurm does not name.
    UnnamedLimit,
    /// The name of a cluster is wrong, or the database that knows it is down.
    UnknownCluster,
    ArrayTooLarge,
    /// Some versions refuse to wait for a job that they have forgotten.
    Dependency,
    /// `sbatch` succeeded and gave no job number, as under `--quiet`.
    NoNumber,
    Other,
}

const UNANSWERED: &[&str] = &[
    "timed out",
    "zero bytes were transmitted",
    "send failure",
    "receive failure",
    "shutdown failure",
    "connection reset",
    "broken pipe",
    "unexpected message received",
    "unexpected missing socket",
    "insane message length",
];

const BUSY: &[&str] = &[
    "unable to contact slurm controller",
    "communication connection failure",
    "connection refused",
    "temporarily",
    "job record, try again",
    "try again later",
    "queue full",
    "standby mode",
    "submissions disabled",
    "rate limit",
    "protocol authentication error",
];

impl Cause {
    fn of(message: &str) -> Self {
        let lower = message.to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| lower.contains(phrase));
        // Such as QOSMaxWallDurationPerJobLimit, which no waiting cures.
        let is_limit = |word: &str| {
            let rest = ["QOS", "Assoc", "Max"].iter().find_map(|start| word.strip_prefix(start));
            rest.is_some_and(|rest| rest.starts_with(char::is_uppercase))
        };
        if says(&["maxsubmit", "grpsubmit"]) {
            Self::QueueFull
        } else if says(&["violates accounting/qos policy"]) {
            let is_named = message.split(|c: char| !c.is_alphanumeric()).any(is_limit);
            if is_named { Self::Other } else { Self::UnnamedLimit }
        } else if says(UNANSWERED) {
            Self::Unanswered
        } else if says(BUSY) {
            Self::Busy
        } else if says(&["can't be reached now", "problem talking to"]) {
            Self::UnknownCluster
        } else if says(&["invalid job array specification"]) {
            Self::ArrayTooLarge
        } else if says(&["job dependency problem"]) {
            Self::Dependency
        } else {
            Self::Other
        }
    }

    pub(super) fn is_outage(self) -> bool {
        matches!(self, Self::Unanswered | Self::Busy)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Refusal {
    pub(super) cause: Cause,
    pub(super) message: String,
}

/// What the command printed.
pub(super) fn call(program: &str, arguments: &[String], input: &str) -> Result<String, Refusal> {
    let unable = |error: std::io::Error| Refusal {
        // A crowded login node can be out of processes for a moment.
        cause: match error.kind() {
            std::io::ErrorKind::WouldBlock | std::io::ErrorKind::OutOfMemory => Cause::Busy,
            _ => Cause::Absent,
        },
        message: format!("cannot run `{program}`, which --executor slurm needs: {error}"),
    };
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    // A user's defaults for these could hide jobs from us, ask questions, multiply jobs or block.
    let ours = ["SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX"];
    for name in std::env::vars_os().filter_map(|(name, _)| name.into_string().ok()) {
        if name == "SBATCH_WAIT" || ours.iter().any(|start| name.starts_with(start)) {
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
    let [answer, complaint] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let cause = output.status.code().map_or(Cause::Unanswered, |_| Cause::of(&complaint));
    // An outage must not pass for an empty queue, whatever the exit status.
    if output.status.success() && !complaint.contains("slurm_load_jobs error") {
        return Ok(answer.into_owned());
    }
    let words = match complaint.trim() {
        "" => output.status.to_string(),
        words => words.replace('\n', "; "),
    };
    Err(Refusal { cause, message: format!("`{program}` failed: {words}") })
}

#[cfg(test)]
mod tests {
    use super::Cause;

    #[test]
    fn slurms_words_tell_a_refusal_for_now_from_one_for_good() {
        let policy = "sbatch: error: Batch job submission failed: Job violates accounting/QOS \
                      policy (job submit limit, user's size and/or time limits)";
        for (limit, cause) in [
            ("QOSMaxSubmitJobPerUserLimit", Cause::QueueFull),
            ("AssocMaxSubmitJobLimit", Cause::QueueFull),
            ("AssocGrpSubmitJobsLimit", Cause::QueueFull),
            ("MaxSubmitJobsPerAccount", Cause::QueueFull),
            ("QOSMaxWallDurationPerJobLimit", Cause::Other),
            ("QOSMinGRES", Cause::Other),
            ("", Cause::UnnamedLimit),
        ] {
            assert_eq!(Cause::of(&format!("sbatch: error: {limit}\n{policy}")), cause, "{limit}");
        }
        for (words, cause) in [
            ("Socket timed out on send/recv operation", Cause::Unanswered),
            ("Unable to contact slurm controller (receive failure)", Cause::Unanswered),
            ("Unable to contact slurm controller (connect failure)", Cause::Busy),
            ("Slurm temporarily unable to accept job, sleeping and retrying", Cause::Busy),
            ("Resource temporarily unavailable", Cause::Busy),
            ("Unable to create job record, try again", Cause::Busy),
            ("Invalid account or account/partition combination specified", Cause::Other),
            ("No project given; add one and try again", Cause::Other),
            ("Requested time limit is invalid (missing or exceeds some limit)", Cause::Other),
        ] {
            assert_eq!(Cause::of(words), cause, "{words}");
        }
    }
}
