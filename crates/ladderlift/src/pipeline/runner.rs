//! Brings a pipeline's results up to date.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::{Cost, Monitor, Planned};
use ladderlift_tables::store::{Failure, Lock, Store};

use crate::pipeline::listener::{Event, Listener};
use crate::pipeline::load::Pipeline;
use crate::pipeline::memory::Memory;
use crate::pipeline::run_error::RunError;
use crate::pipeline::session::Session;
use crate::pipeline::states::{Report, StageReport, State};
use crate::pipeline::{origin, tuned};

/// Runs pipelines into one output folder.
#[derive(Clone)]
pub struct Runner<'a> {
    pub(crate) out: PathBuf,
    pub(crate) stages: Vec<String>,
    pub(crate) force: bool,
    /// Whether this run has already brought the tuned ladders up to date, so that they are not forced again.
    has_tuned: bool,
    jobs: usize,
    pub(crate) slurm: Option<PathBuf>,
    pub(crate) monitor: Listener<'a>,
}

/// Held by the one command that may change a folder.
pub(crate) const RUNNER_LOCK: &str = ".runner.lock";
/// Held by whoever computes: a local runner alone, or any number of Slurm tasks.
pub(crate) const WORK_LOCK: &str = ".work.lock";

static NEVER: AtomicBool = AtomicBool::new(false);

impl<'a> Runner<'a> {
    /// Results go to `<out>/<pipeline>/<stage>/`.
    pub fn new(out: impl Into<PathBuf>) -> Self {
        let monitor =
            Listener { listener: &|_| {}, stop: &NEVER, checkpoint_every: Duration::from_secs(30) };
        Self {
            out: out.into(),
            stages: Vec::new(),
            force: false,
            has_tuned: false,
            jobs: 0,
            slurm: None,
            monitor,
        }
    }

    /// Only these stages, and what they need. None means all.
    pub fn stages(self, stages: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { stages: stages.into_iter().map(Into::into).collect(), ..self }
    }

    /// Runs the chosen stages, or all if none is chosen, even if they are up to date.
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// The number of threads; 0 means one for each core.
    pub fn jobs(self, jobs: usize) -> Self {
        Self { jobs, ..self }
    }

    /// Sends the work to Slurm, as jobs that run the `ladderlift` at `program`.
    pub fn slurm(self, program: impl Into<PathBuf>) -> Self {
        Self { slurm: Some(program.into()), ..self }
    }

    /// The time between checkpoints.
    pub fn checkpoint_every(mut self, interval: Duration) -> Self {
        self.monitor.checkpoint_every = interval;
        self
    }

    /// Saves and returns soon after `flag` is set.
    pub fn stop_on(mut self, flag: &'a AtomicBool) -> Self {
        self.monitor.stop = flag;
        self
    }

    /// Tells `listener` what happens.
    pub fn on_event(mut self, listener: &'a (dyn Fn(Event<'_>) + Sync)) -> Self {
        self.monitor.listener = listener;
        self
    }

    /// Runs what is not up to date. A stage that fails blocks only those that read it.
    pub fn run(&self, pipeline: &Pipeline) -> Result<Report, RunError> {
        // An unknown stage is refused before any folder is made.
        pipeline.plan.needed_for(&self.stages)?;
        let store = self.store(pipeline);
        let lock = Lock::exclusive(&store.work(RUNNER_LOCK), store.folder())?;
        if !lock.is_held() {
            let folder = store.folder().display();
            self.monitor.warn(&format!("{folder} cannot be locked; start no second run in it"));
        }
        let kept =
            pipeline.keeping_earlier_results(&store, self.monitor, &|own| self.forces(own))?;
        let pipeline = kept.as_ref().unwrap_or(pipeline);
        let needed = pipeline.plan.needed_for(&self.stages)?;
        let settled = pipeline.on_tuned_ladders(&store, self.monitor)?;
        let known = settled.as_ref().unwrap_or(pipeline);
        let survey = self.survey_in(known, &store, &known.plan.needed_for(&self.stages)?);
        self.check_memory(pipeline, &survey)?;
        if let Some(news) = origin::record(pipeline, &store)? {
            self.monitor.warn(&news);
        }
        self.warn_of_full_disk(&survey, store.folder());
        // Each stage ends with its advice, but one that has to run may not end for days.
        let to_run = needed.iter().zip(&survey.stages).filter(|(_, own)| own.state != State::Done);
        to_run.for_each(|(planned, _)| self.advise(planned));
        let stages = match tuned::tunings(needed.iter().copied())[..] {
            [] => self.execute(pipeline, &store, &needed)?,
            ref tunings => {
                let done = self.execute(pipeline, &store, tunings)?;
                let settled = pipeline.on_tuned_ladders(&store, self.monitor)?;
                let pipeline = settled.as_ref().unwrap_or(pipeline);
                let needed = pipeline.plan.needed_for(&self.stages)?;
                let survey = || self.survey_in(pipeline, &store, &needed).stages;
                tuned::after_tunings(&needed, done, self.monitor, survey, |rest, listener| {
                    Runner { has_tuned: true, ..self.clone() }
                        .on_event(listener)
                        .execute(pipeline, &store, rest)
                })?
            }
        };
        store.save_stamps();
        Ok(Report { pipeline: pipeline.plan.name.clone(), stages, spares: Vec::new() })
    }

    fn execute(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
    ) -> Result<Vec<StageReport>, Failure> {
        match &self.slurm {
            Some(program) => self.watch(program, pipeline, store, needed),
            None => self.run_here(pipeline, store, needed),
        }
    }

    fn run_here(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
    ) -> Result<Vec<StageReport>, Failure> {
        let _lock = Lock::exclusive(&store.work(WORK_LOCK), store.folder())?;
        for planned in needed {
            // A stage that cannot be recovered says so when its turn comes.
            let _ = store.recover(&planned.name);
        }
        let mut session = Session::new(pipeline, store, self.monitor);
        Ok(needed.iter().map(|planned| self.bring_up_to_date(&mut session, planned)).collect())
    }

    pub(crate) fn store(&self, pipeline: &Pipeline) -> Store {
        Store::open(origin::folder_for(pipeline, &self.out))
    }

    pub(crate) fn threads(&self) -> usize {
        if self.jobs == 0 { rayon::current_num_threads() } else { self.jobs }
    }

    /// As many threads as the memory allows a stage of this `cost`.
    pub(crate) fn pool(&self, cost: &Cost) -> Result<rayon::ThreadPool, Failure> {
        let memory = Memory::available(self.threads());
        let threads = memory.threads_for(cost, self.threads());
        if let Some(lack) = memory.lack(Memory::peak(cost, threads)) {
            return Err(Failure::other(lack));
        }
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Failure::other)
    }

    pub(crate) fn forces(&self, planned: &Planned) -> bool {
        let is_spent = self.has_tuned && planned.stage.chooses_rungs();
        self.force && !is_spent && (self.stages.is_empty() || self.stages.contains(&planned.name))
    }

    pub(crate) fn advise(&self, planned: &Planned) {
        for advice in planned.stage.advice() {
            self.monitor.warn(&format!("{}: {advice}", planned.name));
        }
    }

    fn bring_up_to_date<'s>(&self, session: &mut Session<'s>, planned: &'s Planned) -> StageReport {
        let force = self.forces(planned);
        let mut report = session.assess(planned, force);
        match (report.state, session.waits_for(planned)) {
            (State::Failed, _) => {}
            (State::Done, _) => {
                if let Err(failure) = session.bring_back(planned) {
                    (report.state, report.reason) = (State::Failed, failure.to_string());
                }
            }
            _ if self.monitor.should_stop() => report.state = State::Interrupted,
            (_, Some(input)) => {
                (report.state, report.reason) =
                    (State::Blocked, format!("its input `{input}` is not done"))
            }
            (_, None) => {
                self.monitor.tell(Event::Started(&report));
                let pool = self.pool(&planned.stage.cost(None));
                match pool.and_then(|pool| pool.install(|| session.run(planned, force))) {
                    Ok(manifest) => {
                        (report.state, report.warnings, report.seconds) = (
                            State::Ran,
                            [planned.stage.advice(), manifest.warnings()].concat(),
                            manifest.seconds,
                        )
                    }
                    // Ctrl-C also reaches child processes, whose death is then no failure.
                    Err(_) if self.monitor.should_stop() => report.state = State::Interrupted,
                    Err(failure) => {
                        (report.state, report.reason) = (State::Failed, failure.to_string())
                    }
                }
            }
        }
        self.monitor.tell(Event::Ended(&report));
        report
    }
}
