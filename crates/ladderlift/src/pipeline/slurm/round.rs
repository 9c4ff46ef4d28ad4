//! One set of jobs for a stage, and all that was seen of them. Slurm itself forgets in minutes.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use super::cluster::{Queue, SlurmJob, Standing};
use super::command::{Cause, Refusal};
use super::jobs::is_finisher;

/// A job that Slurm may have taken, though `sbatch` gave no number for it.
pub(super) struct Unconfirmed {
    pub(super) name: String,
    pub(super) tasks: usize,
    /// Jobs of earlier rounds have the same name.
    pub(super) namesakes: BTreeSet<u64>,
    /// If it has not shown by then, it was not taken.
    pub(super) until: Duration,
    pub(super) refusal: Refusal,
}

#[derive(Default)]
pub(super) struct JobRound {
    /// The jobs, by their submission and their id.
    jobs: BTreeMap<(u64, String), SlurmJob>,
    pub(super) tasks_sent: usize,
    /// Whether no more jobs are to be sent.
    pub(super) is_closed: bool,
    pub(super) unconfirmed: Option<Unconfirmed>,
}

impl JobRound {
    /// Takes in a job that runs so many `tasks`.
    pub(super) fn add(&mut self, job: SlurmJob, tasks: usize) {
        self.tasks_sent += tasks;
        self.is_closed |= is_finisher(&job);
        self.unconfirmed = None;
        self.jobs.insert((job.submission, job.id.clone()), job);
    }

    pub(super) fn update(&mut self, queue: &Queue) {
        if let Some(sought) = &self.unconfirmed {
            let is_it = |job: &&SlurmJob| {
                job.name == sought.name && !sought.namesakes.contains(&job.submission)
            };
            if let Some(job) = queue.jobs.iter().find(is_it) {
                self.add(job.clone(), sought.tasks);
            }
        }
        for job in self.jobs.values_mut().filter(|job| job.is_live()) {
            job.standing = Standing::Forgotten;
        }
        for listed in &queue.jobs {
            if let Some(known) = self.sent_with(listed) {
                let cluster = known.cluster.clone().or(listed.cluster.clone());
                let job = SlurmJob { cluster, ..listed.clone() };
                self.jobs.insert((job.submission, job.id.clone()), job);
            }
        }
    }

    /// A job of this round from the same call of `sbatch`. Two clusters can use the same number.
    pub(super) fn sent_with(&self, job: &SlurmJob) -> Option<&SlurmJob> {
        let (_, next) = self.jobs.range((job.submission, String::new())..).next()?;
        (next.submission == job.submission && next.name == job.name).then_some(next)
    }

    pub(super) fn jobs(&self) -> impl Iterator<Item = &SlurmJob> {
        self.jobs.values()
    }

    pub(super) fn jobs_mut(&mut self) -> impl Iterator<Item = &mut SlurmJob> {
        self.jobs.values_mut()
    }

    pub(super) fn first(&self) -> Option<&SlurmJob> {
        self.jobs().next()
    }

    pub(super) fn with(&self, standing: Standing) -> Option<&SlurmJob> {
        self.jobs().find(|job| job.standing == standing)
    }

    pub(super) fn finisher(&self) -> Option<&SlurmJob> {
        self.jobs().find(|job| is_finisher(job))
    }

    pub(super) fn finisher_is(&self, standing: Standing) -> bool {
        self.finisher().is_some_and(|job| job.standing == standing)
    }

    /// Whether no job is known to have ended badly.
    pub(super) fn is_sound(&self) -> bool {
        let bad = [Standing::CutShort, Standing::Cancelled, Standing::Failed];
        !self.jobs().any(|job| bad.contains(&job.standing))
    }

    pub(super) fn is_in_doubt(&self, now: Duration) -> bool {
        self.unconfirmed.as_ref().is_some_and(|sought| now < sought.until)
    }

    pub(super) fn may_have_unknown_job(&self) -> bool {
        self.unconfirmed.as_ref().is_some_and(|sought| sought.refusal.cause != Cause::Busy)
    }

    /// A job that was cancelled, though none of the stage's `tasks` gave Slurm a cause for that.
    pub(super) fn cancelled_by_someone(&self, tasks: usize) -> Option<&SlurmJob> {
        let completed = self.jobs().filter(|job| job.standing == Standing::Completed).count();
        self.jobs().find(|job| {
            job.standing == Standing::Cancelled && (!is_finisher(job) || completed >= tasks)
        })
    }
}
