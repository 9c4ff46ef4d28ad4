//! What a run is asked to do, how it tells of its progress, and how it learns that it should stop.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::{Cost, Monitor, Planned};
use ladderlift_tables::store::{Failure, Store};

use crate::pipeline::load::Pipeline;
use crate::pipeline::memory::MemoryLimit;
use crate::pipeline::origin;
use crate::pipeline::states::StageReport;

/// The one command that may change a folder holds this lock.
pub(crate) const RUNNER_LOCK: &str = ".runner.lock";
/// Whoever computes holds this lock: a local runner alone, or any number of Slurm tasks.
pub(crate) const WORK_LOCK: &str = ".work.lock";

/// Runs pipelines into one output folder.
#[derive(Clone)]
pub struct Runner<'a> {
    /// Results go to `<out>/<pipeline>/<stage>/`.
    pub out: PathBuf,
    /// Only these stages are run, and what they need. None means all.
    pub stages: Vec<String>,
    /// Whether the chosen stages run even if they are up to date.
    pub force: bool,
    /// The number of threads; 0 means one for each core.
    pub jobs: usize,
    /// The program that Slurm's jobs are to run, if the work goes to Slurm.
    pub slurm: Option<PathBuf>,
    pub checkpoint_every: Duration,
    /// The run saves and returns soon after this is set.
    pub stop: &'a AtomicBool,
    pub listener: &'a (dyn Fn(Event<'_>) + Sync),
}

/// Something that happened during a run.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A stage begins; the report gives the reason.
    Started(&'a StageReport),
    /// The stage under way has so many units of work.
    Expected(u64),
    /// From now, the stage under way has between so many units of work left: its end is not known.
    ExpectedBetween(u64, u64),
    /// So many more units are done.
    Advanced(u64),
    /// A stage has ended, or had nothing to do.
    Ended(&'a StageReport),
    Note(&'a str),
    Warning(&'a str),
}

impl Runner<'_> {
    pub fn new(out: impl Into<PathBuf>) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Self {
            out: out.into(),
            stages: Vec::new(),
            force: false,
            jobs: 0,
            slurm: None,
            checkpoint_every: Duration::from_secs(30),
            stop: &NEVER,
            listener: &|_| {},
        }
    }

    pub(crate) fn store(&self, pipeline: &Pipeline) -> Store {
        Store::open(origin::folder_for(pipeline, &self.out))
    }

    pub(crate) fn threads(&self) -> usize {
        if self.jobs == 0 { rayon::current_num_threads() } else { self.jobs }
    }

    /// As many threads as the memory allows a stage of this `cost`.
    pub(crate) fn pool(&self, cost: &Cost) -> Result<rayon::ThreadPool, Failure> {
        let memory = MemoryLimit::available(self.threads());
        let threads = memory.threads_for(cost, self.threads());
        if let Some(lack) = memory.lack(MemoryLimit::peak(cost, threads)) {
            return Err(Failure::other(lack));
        }
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Failure::other)
    }

    pub(crate) fn forces(&self, planned: &Planned) -> bool {
        self.force && (self.stages.is_empty() || self.stages.contains(&planned.name))
    }

    pub(crate) fn tell(&self, event: Event<'_>) {
        (self.listener)(event);
    }
}

impl Monitor for Runner<'_> {
    fn warn(&self, warning: &str) {
        self.tell(Event::Warning(warning));
    }

    fn remark(&self, remark: &str) {
        self.tell(Event::Note(remark));
    }

    fn expect_steps(&self, steps: f64) {
        self.tell(Event::Expected(steps as u64));
    }

    fn expect_between(&self, least: f64, most: f64) {
        self.tell(Event::ExpectedBetween(least as u64, most as u64));
    }
}

impl Control for Runner<'_> {
    fn should_stop(&self) -> bool {
        self.stop.load(Relaxed)
    }

    fn advanced(&self, steps: u64) {
        self.tell(Event::Advanced(steps));
    }

    fn save_every(&self) -> Duration {
        self.checkpoint_every
    }
}
