//! The Slurm executor: a watcher on the login node, and the tasks that it sends.

mod cluster;
mod jobs;
mod watch;

use std::path::Path;
use std::time::{Duration, Instant};

use ladderlift_sampling::Control;
use ladderlift_stage::{Monitor, Planned};
use ladderlift_store::{Failure, Lock, Store};

use self::jobs::{Sender, tickets};
use self::watch::Watcher;
use crate::pipeline::Pipeline;
use crate::run_error::RunError;
use crate::runner::{Runner, WORK_LOCK};
use crate::session::Session;
use crate::states::{StageReport, State};

/// Far below Slurm's `MinJobAge`, for which an ended job stays listed.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
/// A controller may be unreachable for a while.
const FAILED_LOOKS: usize = 10;

impl Runner<'_> {
    pub(crate) fn watch(
        &self,
        program: &Path,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
    ) -> Result<Vec<StageReport>, Failure> {
        let mut watcher =
            Watcher::new(self, Sender::new(program, pipeline, &self.out, store)?, store);
        let (began, mut failed_looks) = (Instant::now(), 0);
        while !self.monitor.should_stop() {
            match cluster::list(&watcher.sender.prefix) {
                Ok(queue) => {
                    let mut session = Session::new(pipeline, store, self.monitor);
                    for planned in needed.iter().take_while(|_| !self.monitor.should_stop()) {
                        watcher.visit(planned, &mut session, &queue);
                    }
                    store.save_stamps();
                    failed_looks = 0;
                }
                Err(failure) if failed_looks == FAILED_LOOKS => return Err(failure),
                Err(failure) => {
                    self.monitor.warn(&failure.to_string());
                    failed_looks += 1;
                }
            }
            if let Some(reports) =
                needed.iter().map(|planned| watcher.outcome(planned).cloned()).collect()
            {
                return Ok(reports);
            }
            self.pause((began.elapsed() / 20).clamp(Duration::from_secs(1), LONGEST_PAUSE));
        }

        cluster::cancel(cluster::list(&watcher.sender.prefix)?.iter())?;
        let unfinished = self
            .survey_in(pipeline, store, needed)
            .stages
            .into_iter()
            .map(|report| StageReport { state: State::Interrupted, ..report });
        Ok(needed
            .iter()
            .zip(unfinished)
            .map(|(planned, unfinished)| watcher.outcome(planned).cloned().unwrap_or(unfinished))
            .collect())
    }

    fn pause(&self, length: Duration) {
        let began = Instant::now();
        while began.elapsed() < length && !self.monitor.should_stop() {
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    /// The work of one job that the Slurm executor sent: one `task` of a stage's cases, or else the
    /// rest of the stage. It is public only so that the program can call it.
    #[doc(hidden)]
    pub fn run_slurm_task(
        &self,
        pipeline: &Pipeline,
        ticket: &str,
        task: Option<usize>,
    ) -> Result<(), RunError> {
        let (needed, store) = (pipeline.plan.needed_for(&self.stages)?, self.store(pipeline));
        let (planned, inputs) = needed.split_last().expect("a pipeline has a stage");
        if tickets(pipeline)[planned.name.as_str()] != ticket {
            return Err(Failure::other(format!(
                "{} has changed since this job was sent",
                pipeline.plan.file.display()
            ))
            .into());
        }
        let _lock = Lock::shared(&store.work(WORK_LOCK), store.folder())?;
        let mut session = Session::new(pipeline, &store, self.monitor);
        for input in inputs {
            session.assess(input, false);
        }
        if let Some((task, work)) = task.zip(session.work(planned, self.force)) {
            let size = pipeline.slurm.cases_per_task.size();
            let cases = task * size..planned.stage.independent_cases().min((task + 1) * size);
            return Ok(self.pool()?.install(|| planned.stage.run_cases(&work, cases))?);
        }
        if session.assess(planned, self.force).state != State::Done {
            self.pool()?.install(|| session.run(planned, self.force).map(drop))?;
        }
        Ok(())
    }
}
