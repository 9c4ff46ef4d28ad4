//! Sends a stage's jobs as fast as the cluster takes them, and none twice.

use std::collections::BTreeSet;
use std::ops::Range;
use std::time::Duration;

use ladderlift_stages::stage::Planned;
use ladderlift_tables::store::Failure;

use super::cluster::{self, Queue, SlurmJob};
use super::command::{Cause, Refusal};
use super::jobs::Jobs;
use super::round::{JobRound, Unconfirmed};

/// For so long a request that got no answer may still be acted on. It is Slurm's `MessageTimeout`.
const DOUBT: Duration = Duration::from_secs(10);

/// For how long a refusal may last while the user has no job whose end could make room.
fn patience(cause: Cause) -> Option<Duration> {
    match cause {
        // The limit may be a group's, which others' jobs fill, or it may be zero.
        Cause::QueueFull => Some(Duration::from_secs(6 * 3600)),
        Cause::UnnamedLimit => Some(Duration::from_secs(300)),
        _ => None,
    }
}

/// What a stage's jobs are to wait for and to do.
pub(super) struct Order<'a> {
    pub(super) planned: &'a Planned,
    /// The jobs that will finish its inputs.
    pub(super) after: &'a [SlurmJob],
    pub(super) flags: &'a str,
}

pub(super) struct Sender<'a> {
    pub(super) jobs: Jobs<'a>,
    /// Every cluster on which our jobs may be.
    clusters: BTreeSet<Option<String>>,
    largest_array: Option<usize>,
    /// The size of the next array. Each of its tasks counts against a limit on jobs.
    room: usize,
    /// After a refusal nothing is sent before the next look, so that earlier stages go first.
    is_refused: bool,
    refused_since: Option<Duration>,
}

impl<'a> Sender<'a> {
    pub(super) fn new(jobs: Jobs<'a>, needed: &[&Planned]) -> Self {
        let mut clusters = BTreeSet::new();
        for planned in needed {
            match jobs.clusters(planned) {
                Some(names) => clusters.extend(names.split(',').map(|name| Some(name.into()))),
                None => clusters.extend([None]),
            }
        }
        let (largest_array, refused_since) = (None, None);
        Self { jobs, clusters, largest_array, room: usize::MAX, is_refused: false, refused_since }
    }

    pub(super) fn look(&mut self) -> Result<Queue, Refusal> {
        let clusters = || self.clusters.iter().map(Option::as_deref);
        if self.largest_array.is_none() {
            let sizes: Result<Vec<_>, _> = clusters().map(cluster::largest_array).collect();
            self.largest_array = sizes?.into_iter().min();
        }
        let mut queue = Queue::default();
        clusters().try_for_each(|cluster| queue.read(cluster, &self.jobs.prefix))?;
        self.is_refused = false;
        self.refused_since.take_if(|_| queue.is_in_use);
        Ok(queue)
    }

    /// Sends what the `round` still lacks: the stage's cases as arrays, then the job that finishes
    /// it. If Slurm refuses for now, this returns its words.
    pub(super) fn send(
        &mut self,
        order: &Order<'_>,
        round: &mut JobRound,
        queue: &Queue,
        now: Duration,
    ) -> Result<Option<String>, Failure> {
        if let Some(sought) = &round.unconfirmed
            && sought.refusal.cause == Cause::NoNumber
        {
            return Err(Failure::other(&sought.refusal.message));
        }
        let all_tasks = self.jobs.tasks(order.planned);
        while !round.is_closed && !self.is_refused {
            let most = self.room.min(self.largest_array.unwrap_or(0)).max(1);
            let tasks = round.tasks_sent..all_tasks.min(round.tasks_sent + most);
            if tasks.is_empty() && !round.is_sound() {
                round.is_closed = true;
                break;
            }
            let refusal = match self.submit(order, round, &tasks)? {
                Ok(job) => {
                    (self.room, self.refused_since) = (self.room.saturating_mul(2), None);
                    round.add(job, tasks.len());
                    continue;
                }
                Err(refusal) => refusal,
            };
            let waits = !order.after.is_empty() || round.jobs().any(SlurmJob::is_live);
            match refusal.cause {
                Cause::ArrayTooLarge if !tasks.is_empty() && self.largest_array != Some(0) => {
                    self.largest_array = Some(tasks.len() / 2);
                    continue;
                }
                Cause::QueueFull | Cause::UnnamedLimit if tasks.len() > 1 => {
                    self.room = tasks.len() / 2;
                    continue;
                }
                Cause::QueueFull | Cause::UnnamedLimit => self.room = 1,
                Cause::Dependency if waits => {}
                // `squeue` has just found the cluster.
                Cause::UnknownCluster => {}
                Cause::Unanswered | Cause::NoNumber | Cause::Busy => {
                    let name = self.jobs.name(order.planned, &tasks);
                    let namesakes = queue.jobs.iter().filter(|job| job.name == name);
                    round.unconfirmed = Some(Unconfirmed {
                        namesakes: namesakes.map(|job| job.submission).collect(),
                        name,
                        tasks: tasks.len(),
                        until: if refusal.cause == Cause::Busy { now } else { now + DOUBT },
                        refusal: refusal.clone(),
                    });
                }
                _ => return Err(Failure::other(refusal.message)),
            }
            if let Some(patience) = patience(refusal.cause)
                && now > *self.refused_since.get_or_insert(now) + patience
            {
                return Err(Failure::other(refusal.message));
            }
            self.is_refused = true;
            return Ok(Some(refusal.message));
        }
        Ok(None)
    }

    /// Calls `sbatch` for these `tasks`, or with none for the finisher.
    fn submit(
        &mut self,
        &Order { planned, after, flags }: &Order<'_>,
        round: &JobRound,
        tasks: &Range<usize>,
    ) -> Result<Result<SlurmJob, Refusal>, Failure> {
        let array = Some(tasks.len()).filter(|&size| size > 0 && self.largest_array != Some(0));
        let offset = if array.is_some() { "SLURM_ARRAY_TASK_ID" } else { "0" };
        let mut awaited: BTreeSet<u64> =
            round.jobs().filter(|job| job.is_live()).map(|job| job.submission).collect();
        if !tasks.is_empty() || awaited.is_empty() {
            awaited = after.iter().map(|job| job.submission).collect();
        }
        let flags = match tasks.start {
            _ if tasks.is_empty() => flags.into(),
            first => format!("{flags} --task \"$(({first} + {offset}))\""),
        };
        // A job can wait only for jobs on its own cluster, so a choice of several is made once.
        let asked = self.jobs.clusters(planned);
        let is_choice = asked.as_ref().is_some_and(|names| names == "all" || names.contains(','));
        let chosen = round.first().or(after.first()).and_then(|job| job.cluster.as_deref());
        let arguments = self.jobs.arguments(planned, array, &awaited, chosen.filter(|_| is_choice));
        let (name, script) = (self.jobs.name(planned, tasks), self.jobs.script(planned, &flags)?);
        Ok(cluster::submit(&name, &arguments, &script).map(|job| {
            let cluster = job.cluster.or(asked.filter(|_| !is_choice));
            self.clusters.extend(cluster.clone().map(Some));
            SlurmJob { cluster, ..job }
        }))
    }
}
