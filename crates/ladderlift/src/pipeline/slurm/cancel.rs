//! Cancels jobs, and sees that they are gone.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::Monitor;

use super::clock::PauseClock;
use super::cluster::{self, Queue};
use super::command::Refusal;
use super::round::JobRound;
use super::watch::Watcher;
use crate::pipeline::runner::Runner;

const PATIENCE: Duration = Duration::from_secs(1800);
const PATIENCE_WHEN_INTERRUPTED: Duration = Duration::from_secs(120);

/// The numbers of jobs to cancel, by cluster.
pub(super) struct Unwanted(BTreeMap<Option<String>, BTreeSet<u64>>);

impl Unwanted {
    /// Among the jobs in the `queue` and those sent since, the useless ones, or else `all`.
    pub(super) fn find(watcher: &Watcher<'_>, queue: &Queue, all: bool) -> Self {
        let known = watcher.rounds().flat_map(JobRound::jobs);
        let mut found = Self(BTreeMap::new());
        for job in queue.jobs.iter().chain(known).filter(|job| job.is_active()) {
            if all || watcher.is_unwanted(job) {
                found.0.entry(job.cluster.clone()).or_default().insert(job.submission);
            }
        }
        found
    }

    fn lists(&self) -> impl Iterator<Item = (Option<&str>, Vec<String>)> {
        self.0.iter().map(|(cluster, numbers)| {
            (cluster.as_deref(), numbers.iter().map(u64::to_string).collect())
        })
    }

    /// Tries every cluster, even if one fails.
    pub(super) fn cancel(&self) -> Result<(), Refusal> {
        self.lists().map(|(on, numbers)| cluster::cancel(on, &numbers)).fold(Ok(()), Result::and)
    }

    fn as_commands(&self) -> String {
        let command = |(cluster, numbers): (Option<&str>, Vec<String>)| {
            let choice = cluster.map(|name| format!("--clusters={name} ")).unwrap_or_default();
            format!("scancel {choice}{}", numbers.join(" "))
        };
        self.lists().map(command).collect::<Vec<_>>().join("; ")
    }
}

impl Runner<'_> {
    /// Leaves no job behind, or else says which are left. The `queue` is the last that was seen.
    pub(super) fn clear_up(&self, watcher: &mut Watcher<'_>, mut queue: Queue, ended: PauseClock) {
        let (mut clock, mut is_told) = (ended.restarted(), false);
        loop {
            let is_interrupted = self.should_stop();
            let unwanted = Unwanted::find(watcher, &queue, is_interrupted);
            let is_in_doubt = watcher.rounds().any(|own| own.is_in_doubt(ended.now + clock.now));
            let cancelled = unwanted.cancel();
            if unwanted.0.is_empty() && !is_in_doubt && !is_interrupted {
                return;
            }
            let is_listed = watcher.sender.look().map(|fresh| queue = fresh).is_ok();
            if is_listed {
                watcher.remember(&queue);
            }
            let left = Unwanted::find(watcher, &queue, is_interrupted);
            let is_clear = if is_listed {
                left.0.is_empty() && !is_in_doubt
            } else {
                cancelled.is_ok() && watcher.rounds().all(|own| !own.may_have_unknown_job())
            };
            if is_clear {
                return;
            }
            if clock.now > if is_interrupted { PATIENCE_WHEN_INTERRUPTED } else { PATIENCE } {
                let remedy = match left.as_commands() {
                    commands if commands.is_empty() => "squeue --me".into(),
                    commands => commands,
                };
                return self.warn(&format!("jobs may be left in the queue; run `{remedy}`"));
            }
            if let Err(refusal) = cancelled
                && !std::mem::replace(&mut is_told, true)
            {
                self.warn(&format!("{}; trying again", refusal.message));
            }
            clock.pause(|| false);
        }
    }
}
