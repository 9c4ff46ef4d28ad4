//! Keeps each stage that is not done supplied with jobs, until it is done or has failed.
//!
//! Jobs are known by their names alone, so a new watcher finds those of an old one.

use std::collections::BTreeMap;
use std::time::SystemTime;

use ladderlift_stage::Planned;
use ladderlift_store::{Failure, Store, files};

use super::cluster;
use super::cluster::{Listed, Standing};
use super::jobs::Sender;
use crate::listener::Event;
use crate::runner::Runner;
use crate::session::Session;
use crate::states::{StageReport, State};

/// A stage is given up when so many sets of jobs in a row saved no checkpoint.
const FRUITLESS_TRIES: usize = 3;
const LOG_LINES: usize = 20;

/// What is known of one stage.
#[derive(Default)]
struct Watched {
    /// The numbers of its current jobs.
    jobs: Vec<u64>,
    /// Whether jobs of its own have ended well, after which `--force` is spent.
    completed: bool,
    announced: bool,
    fruitless: usize,
    last_checkpoint: Option<SystemTime>,
    /// The job that will finish it, while all its jobs are sound.
    finisher: Option<u64>,
    outcome: Option<StageReport>,
}

pub(crate) struct Watcher<'a> {
    pub(crate) runner: &'a Runner<'a>,
    pub(crate) sender: Sender<'a>,
    store: &'a Store,
    watched: BTreeMap<&'a str, Watched>,
}

impl<'a> Watcher<'a> {
    pub(crate) fn new(runner: &'a Runner<'a>, sender: Sender<'a>, store: &'a Store) -> Self {
        Self { runner, sender, store, watched: BTreeMap::new() }
    }

    /// The stage's report, once it has ended.
    pub(crate) fn outcome(&self, planned: &Planned) -> Option<&StageReport> {
        self.watched.get(planned.name.as_str())?.outcome.as_ref()
    }

    /// Looks at one stage, after those that it reads. The `queue` must be older than the `session`,
    /// so that the result of any job that it shows as ended is seen.
    pub(crate) fn visit(
        &mut self,
        planned: &'a Planned,
        session: &mut Session<'a>,
        queue: &[Listed],
    ) {
        let mut own = self.watched.remove(planned.name.as_str()).unwrap_or_default();
        let is_finisher = |job: &&Listed| {
            own.jobs.contains(&job.submission) && job.name == self.sender.name(planned)
        };
        own.completed |=
            queue.iter().filter(is_finisher).any(|job| job.standing() == Standing::Completed);
        let force = self.runner.forces(planned) && !own.completed;
        let mut report = session.assess(planned, force);
        if own.outcome.is_none() {
            let concluded =
                self.tend(planned, &mut own, &mut report, force, queue).unwrap_or_else(|failure| {
                    let _ = cluster::cancel(
                        cluster::list(&self.sender.name(planned)).unwrap_or_default().iter(),
                    );
                    report.reason = failure.to_string();
                    Some(State::Failed)
                });
            if let Some(state) = concluded {
                report.state = state;
                self.runner.monitor.tell(Event::Ended(&report));
                own.outcome = Some(report);
            }
        }
        self.watched.insert(&planned.name, own);
    }

    /// The stage's last state, if it has reached one.
    fn tend(
        &self,
        planned: &Planned,
        own: &mut Watched,
        report: &mut StageReport,
        force: bool,
        queue: &[Listed],
    ) -> Result<Option<State>, Failure> {
        let name = self.sender.name(planned);
        let live = || {
            queue.iter().filter(|job| {
                job.standing() == Standing::Live && self.sender.concerns(planned, job)
            })
        };
        own.finisher = None;
        if live().any(|job| !job.name.starts_with(&name)) {
            // They were sent for other settings, and must be gone before anything else is decided.
            cluster::cancel(live().filter(|job| !job.name.starts_with(&name)))?;
            return Ok(None);
        }
        if own.jobs.is_empty() && live().next().is_some() {
            own.jobs = live().map(|job| job.submission).collect();
            own.announced = true;
            self.note(planned, &format!("attached to job {}", own.jobs[0]));
        }

        let inputs = || planned.inputs.iter().map(|input| (input, &self.watched[input.as_str()]));
        let is_whole =
            |input: &Watched| input.outcome.as_ref().is_some_and(|report| report.state.is_whole());
        if let Some((input, _)) =
            inputs().find(|(_, input)| input.outcome.is_some() && !is_whole(input))
        {
            cluster::cancel(live())?;
            report.reason = format!("its input `{input}` is not done");
            return Ok(Some(State::Blocked));
        }
        let jobs: Vec<&Listed> =
            queue.iter().filter(|job| own.jobs.contains(&job.submission)).collect();
        let with = |standing| jobs.iter().find(|job| job.standing() == standing);
        if let Some(job) = with(Standing::Failed) {
            return Err(self.failure(job));
        }
        if with(Standing::Live).is_some() {
            let sound = with(Standing::CutShort).or(with(Standing::Cancelled)).is_none();
            own.finisher =
                jobs.iter().find(|job| sound && job.name == name).map(|job| job.submission);
            return Ok(None);
        }

        let ready = inputs().all(|(_, input)| is_whole(input));
        match report.state {
            State::Done if ready => {
                return Ok(Some(if own.announced { State::Ran } else { State::Done }));
            }
            State::Failed => return Ok(Some(State::Failed)),
            _ => {}
        }
        // Slurm itself cancels a job whose dependency has failed; any other was cancelled by someone.
        if let Some(job) =
            with(Standing::Cancelled).filter(|_| ready && with(Standing::CutShort).is_none())
        {
            return Err(self.failure(job));
        }
        if let Some(job) = with(Standing::CutShort) {
            self.note(
                planned,
                &format!("job {} ended with {}; sending it again", job.id, job.state),
            );
        }
        if !std::mem::take(&mut own.jobs).is_empty() && ready {
            self.count_try(planned, own)?;
        }

        let waits = inputs().filter(|(_, input)| !is_whole(input)).map(|(_, input)| input.finisher);
        if let Some(after) = waits.collect::<Option<Vec<u64>>>() {
            let seconds = self.runner.monitor.checkpoint_every.as_secs_f64();
            let flags =
                format!("--checkpoint-every {seconds}{}", if force { " --force" } else { "" });
            self.sender.send(planned, &after, &flags, &mut own.jobs)?;
            (own.finisher, own.announced) = (own.jobs.last().copied(), true);
            self.note(planned, &format!("sent as job {}: {}", own.jobs[0], report.reason));
        }
        Ok(None)
    }

    fn count_try(&self, planned: &Planned, own: &mut Watched) -> Result<(), Failure> {
        let cases = files::list(&self.store.work(&planned.name))?;
        let latest = cases
            .iter()
            .filter_map(|case| case.join("checkpoints").metadata().ok()?.modified().ok())
            .max();
        own.fruitless = if latest == own.last_checkpoint { own.fruitless + 1 } else { 0 };
        own.last_checkpoint = latest;
        if own.fruitless < FRUITLESS_TRIES {
            return Ok(());
        }
        Err(Failure::other(format!(
            "its jobs ended {FRUITLESS_TRIES} times without progress; is `time` under `slurm` too short?"
        )))
    }

    fn failure(&self, job: &Listed) -> Failure {
        let path = self.sender.log(job);
        let log = match std::fs::read(&path) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(error) => format!("({error})"),
        };
        let lines: Vec<&str> = log.lines().collect();
        let tail = lines[lines.len().saturating_sub(LOG_LINES)..].join("\n  ");
        Failure::other(format!(
            "job {} ended with {}; {} ends:\n  {tail}",
            job.id,
            job.state,
            path.display()
        ))
    }

    fn note(&self, planned: &Planned, news: &str) {
        self.runner.monitor.tell(Event::Note(&format!("{}: {news}", planned.name)));
    }
}
