//! Keeps each stage that is not done supplied with jobs, until it is done or has failed.
//!
//! Jobs are known by their names alone, so a new watcher finds those of an old one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::{Duration, SystemTime};

use ladderlift_stages::stage::Planned;
use ladderlift_tables::store::{Failure, MANIFEST, Store, files};

use super::clock::FILE_DELAY;
use super::cluster::{Queue, SlurmJob, Standing};
use super::jobs::stage_of;
use super::log::Log;
use super::round::JobRound;
use super::sender::{Order, Sender};
use crate::pipeline::runner::{Event, Runner};
use crate::pipeline::session::Session;
use crate::pipeline::states::{StageReport, State};

/// A stage is given up when so many rounds in a row saved no checkpoint.
const FRUITLESS_ROUNDS: usize = 3;

/// What is known of one stage.
#[derive(Default)]
struct Watched {
    round: JobRound,
    has_had_jobs: bool,
    /// When the result that we first found was stored.
    first_stored: Option<SystemTime>,
    /// Whether jobs of its own have stored a result, after which `--force` is spent.
    is_renewed: bool,
    /// This goes up whenever jobs that waited for this stage until then may have waited in vain.
    upsets: usize,
    /// The sum of its inputs' upsets when the round began.
    upsets_before: usize,
    fruitless: usize,
    last_checkpoint: Option<SystemTime>,
    /// Since when we have missed files that the round's jobs should have written.
    missed_since: Option<Duration>,
    /// The reasons for waiting that were given in this round.
    told: BTreeSet<String>,
    outcome: Option<StageReport>,
}

impl Watched {
    fn is_whole(&self) -> bool {
        self.outcome.as_ref().is_some_and(|report| report.state.is_whole())
    }
}

/// The queue at one time.
pub(super) struct Look<'a> {
    pub(super) queue: &'a Queue,
    pub(super) now: Duration,
}

pub(super) struct Watcher<'a> {
    runner: &'a Runner<'a>,
    pub(super) sender: Sender<'a>,
    store: &'a Store,
    watched: BTreeMap<&'a str, (&'a Planned, Watched)>,
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}

impl<'a> Watcher<'a> {
    pub(super) fn new(runner: &'a Runner<'a>, sender: Sender<'a>, store: &'a Store) -> Self {
        Self { runner, sender, store, watched: BTreeMap::new() }
    }

    /// Takes in a stage that ended earlier in the run, so that it gets no more jobs.
    pub(super) fn recall(&mut self, planned: &'a Planned, report: StageReport) {
        let own = Watched { outcome: Some(report), is_renewed: true, ..Watched::default() };
        self.watched.insert(&planned.name, (planned, own));
    }

    /// The stage's report, once it has ended.
    pub(super) fn outcome(&self, planned: &Planned) -> Option<&StageReport> {
        self.watched.get(planned.name.as_str())?.1.outcome.as_ref()
    }

    pub(super) fn remember(&mut self, queue: &Queue) {
        self.watched.values_mut().for_each(|(_, own)| own.round.update(queue));
    }

    pub(super) fn rounds(&self) -> impl Iterator<Item = &JobRound> {
        self.watched.values().map(|(_, own)| &own.round)
    }

    /// Whether a live `job` is of no use: its stage has ended, it has other settings, it is a
    /// second copy, or it waits for what cannot happen.
    pub(super) fn is_unwanted(&self, job: &SlurmJob) -> bool {
        self.watched.get(stage_of(job)).is_some_and(|(_, own)| {
            own.outcome.is_some()
                || own.round.sent_with(job).is_none()
                || job.reason == "DependencyNeverSatisfied"
        })
    }

    /// Looks at one stage, after those that it reads. The `look` must be older than the `session`,
    /// so that the result of any job that it shows as ended is seen.
    pub(super) fn visit(
        &mut self,
        planned: &'a Planned,
        session: &mut Session<'a>,
        look: &Look<'_>,
    ) {
        let stored = modified(&self.store.folder().join(&planned.name).join(MANIFEST));
        let mut own = match self.watched.remove(planned.name.as_str()) {
            Some((_, own)) => own,
            None => Watched { first_stored: stored, ..Watched::default() },
        };
        let is_completed = own.round.finisher_is(Standing::Completed);
        own.is_renewed |= is_completed || stored.is_some() && stored != own.first_stored;
        let mut report = session.assess(planned, self.forces(planned, &own));
        if own.outcome.is_none() {
            let tended = self.tend(planned, &mut own, &mut report, look).and_then(|state| {
                // Only now is no job left that could publish another result.
                if state.is_some_and(State::is_whole) {
                    session.bring_back(planned)?;
                }
                Ok(state)
            });
            let concluded = tended.unwrap_or_else(|failure| {
                report.reason = failure.to_string();
                Some(State::Failed)
            });
            if let Some(state) = concluded {
                report.state = state;
                own.upsets += usize::from(own.has_had_jobs && !is_completed);
                self.runner.tell(Event::Ended(&report));
                own.outcome = Some(report);
            }
        }
        self.watched.insert(&planned.name, (planned, own));
    }

    fn forces(&self, planned: &Planned, own: &Watched) -> bool {
        self.runner.forces(planned) && !own.is_renewed
    }

    fn inputs(&self, planned: &Planned) -> impl Iterator<Item = &(&'a Planned, Watched)> {
        planned.inputs.iter().map(|input| &self.watched[input.as_str()])
    }

    fn is_ready(&self, planned: &Planned) -> bool {
        self.inputs(planned).all(|(_, input)| input.is_whole())
    }

    fn upsets_of_inputs(&self, planned: &Planned) -> usize {
        self.inputs(planned).map(|(_, input)| input.upsets).sum()
    }

    /// Whether the round may have ended badly because of an input's jobs, and not its own.
    fn is_excused(&self, planned: &Planned, own: &Watched) -> bool {
        self.upsets_of_inputs(planned) != own.upsets_before
    }

    /// The stage's last state, if it has reached one.
    fn tend(
        &mut self,
        planned: &Planned,
        own: &mut Watched,
        report: &mut StageReport,
        look: &Look<'_>,
    ) -> Result<Option<State>, Failure> {
        let is_lost = |input: &Watched| input.outcome.is_some() && !input.is_whole();
        if let Some((input, _)) = self.inputs(planned).find(|(_, input)| is_lost(input)) {
            report.reason = format!("its input `{}` is not done", input.name);
            return Ok(Some(State::Blocked));
        }
        let live =
            || look.queue.jobs.iter().filter(|job| job.is_live() && stage_of(job) == planned.name);
        if live().any(|job| !self.sender.jobs.is_current(planned, job)) {
            // They were sent for other settings, and must be gone before anything else is decided.
            return Ok(None);
        }
        if own.round.first().is_none() && live().next().is_some() {
            // Jobs that an earlier command cancelled are left to save and go.
            let Some(job) = live().find(|job| job.is_active()) else { return Ok(None) };
            // Beside an active job, one that is completing may be on its way back into the queue.
            live().for_each(|job| own.round.add(job.clone(), 0));
            own.round.is_closed = true;
            self.runner.note(planned, &format!("attached to job {}", job.submission));
        }
        own.has_had_jobs |= own.round.first().is_some() || own.round.unconfirmed.is_some();
        self.tell_why_pending(planned, own);

        // A job that is warned of its end by SIGTERM saves and leaves, which Slurm calls a failure.
        for job in own.round.jobs_mut().filter(|job| job.state == "FAILED") {
            if Log::read(self.sender.jobs.log(job)).ends_in_interruption() {
                (job.standing, job.state) = (Standing::CutShort, "SIGTERM".into());
            }
        }
        own.round.is_closed |=
            own.round.with(Standing::Failed).or(own.round.with(Standing::Cancelled)).is_some();
        let is_ready = self.is_ready(planned);
        if let Some(job) = own.round.with(Standing::Failed).cloned()
            && is_ready
            && !self.is_excused(planned, own)
        {
            let log = Log::read(self.sender.jobs.log(&job));
            let is_late = log.is_empty() && self.waits_for_files(planned, own, look);
            return if is_late { Ok(None) } else { Err(log.failure(&job)) };
        }

        if own.round.with(Standing::Live).is_none() && live().next().is_none() {
            match report.state {
                State::Done if is_ready => {
                    return Ok(Some(if own.has_had_jobs { State::Ran } else { State::Done }));
                }
                State::Failed if !own.round.is_closed => return Ok(Some(State::Failed)),
                _ if own.round.is_closed => self.end_round(planned, own, report, look)?,
                _ => {}
            }
        }
        if !own.round.is_closed && !own.round.is_in_doubt(look.now) {
            self.send(planned, own, report, look)?;
        }
        Ok(None)
    }

    /// Makes way for a new round after one that left no result, unless it is too early to tell.
    fn end_round(
        &self,
        planned: &Planned,
        own: &mut Watched,
        report: &StageReport,
        look: &Look<'_>,
    ) -> Result<(), Failure> {
        let (is_ready, is_excused) = (self.is_ready(planned), self.is_excused(planned, own));
        let is_completed = own.round.finisher_is(Standing::Completed);
        if !is_ready && (is_completed || !is_excused) {
            return Ok(());
        }
        let cancelled = own.round.cancelled_by_someone(self.sender.jobs.tasks(planned));
        if let Some(job) = cancelled.filter(|_| !is_excused) {
            return Err(Log::read(self.sender.jobs.log(job)).failure(job));
        }
        let may_have_completed =
            is_ready && own.round.is_sound() && own.round.finisher_is(Standing::Forgotten);
        if (is_completed || may_have_completed) && self.waits_for_files(planned, own, look) {
            return Ok(());
        }
        if report.state == State::Failed {
            return Err(Failure::other(&report.reason));
        }
        if !is_excused {
            let cases = files::list(&self.store.work(&planned.name))?;
            let latest = cases.iter().filter_map(|case| modified(&case.join("checkpoints"))).max();
            let fruitless = if latest == own.last_checkpoint { own.fruitless + 1 } else { 0 };
            if fruitless == FRUITLESS_ROUNDS {
                let is_late = self.waits_for_files(planned, own, look);
                return if is_late { Ok(()) } else { Err(no_progress(is_completed, report)) };
            }
            (own.fruitless, own.last_checkpoint) = (fruitless, latest);
        }
        if let Some(job) = own.round.with(Standing::CutShort) {
            let news = format!("job {} ended with {}; sending it again", job.id, job.state);
            self.runner.note(planned, &news);
        }
        (own.round, own.missed_since, own.told) = Default::default();
        Ok(())
    }

    fn send(
        &mut self,
        planned: &Planned,
        own: &mut Watched,
        report: &StageReport,
        look: &Look<'_>,
    ) -> Result<(), Failure> {
        let Some(after) = self.jobs_to_wait_for(planned, own) else { return Ok(()) };
        let is_new = own.round.first().is_none();
        if is_new {
            own.upsets_before = self.upsets_of_inputs(planned);
        }
        let seconds = self.runner.checkpoint_every.as_secs_f64();
        let force = if self.forces(planned, own) { " --force" } else { "" };
        let flags = format!("--checkpoint-every {seconds}{force}");
        let order = Order { planned, after: &after, flags: &flags };
        // No job waits for this round yet, and any that waits for an earlier one does so in vain.
        own.upsets += 1;
        let refusal = self.sender.send(&order, &mut own.round, look.queue, look.now)?;
        if let Some(job) = own.round.first().filter(|_| is_new) {
            self.runner
                .note(planned, &format!("sent as job {}: {}", job.submission, report.reason));
        }
        if let Some(words) = refusal.filter(|words| own.told.insert(words.clone())) {
            self.runner.note(planned, &format!("waiting to send a job: {words}"));
        }
        Ok(())
    }

    /// The finishers of the inputs that are not done, if Slurm can wait for them all.
    fn jobs_to_wait_for(&self, planned: &Planned, own: &Watched) -> Option<Vec<SlurmJob>> {
        let clusters = self.sender.jobs.clusters(planned);
        let finisher = |(input, watched): &(&Planned, Watched)| {
            let is_near = self.sender.jobs.clusters(input) == clusters;
            let job = watched.round.finisher().filter(|job| job.is_live());
            job.filter(|_| is_near && watched.round.is_sound()).cloned()
        };
        let undone = self.inputs(planned).filter(|(_, input)| !input.is_whole());
        let after: Vec<SlurmJob> = undone.map(finisher).collect::<Option<_>>()?;
        let places: BTreeSet<_> =
            after.iter().chain(own.round.first()).map(|job| &job.cluster).collect();
        (places.len() <= 1).then_some(after)
    }

    fn tell_why_pending(&self, planned: &Planned, own: &mut Watched) {
        for job in own.round.jobs().filter(|job| job.is_active() && job.state != "RUNNING") {
            let is_plain = ["", "None", "Dependency"].contains(&job.reason.as_str());
            if !is_plain && own.told.insert(job.reason.clone()) {
                let (number, state) = (job.submission, job.state.to_lowercase());
                self.runner.note(planned, &format!("job {number} is {state}: {}", job.reason));
            }
        }
    }

    /// Whether files that the round's jobs wrote on other nodes may yet show on this one.
    fn waits_for_files(&self, planned: &Planned, own: &mut Watched, look: &Look<'_>) -> bool {
        if own.missed_since.is_none() {
            self.runner.note(planned, "waiting for its jobs' files to show");
        }
        look.now < *own.missed_since.get_or_insert(look.now) + FILE_DELAY
    }
}

fn no_progress(is_completed: bool, report: &StageReport) -> Failure {
    let hint = if is_completed {
        format!("{}; do the nodes share {}?", report.reason, report.folder.display())
    } else {
        "is `time` under `slurm` too short?".into()
    };
    Failure::other(format!("its jobs ended {FRUITLESS_ROUNDS} times without progress; {hint}"))
}
