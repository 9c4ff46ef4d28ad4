//! The work of one job, on its node.

use ladderlift_sampling::Control;
use ladderlift_stages::stage::{Monitor, Planned};
use ladderlift_tables::store::{Failure, Lock, Store};

use super::clock::{FILE_DELAY, PauseClock};
use super::jobs::tickets;
use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::{Runner, WORK_LOCK};
use crate::pipeline::session::Session;
use crate::pipeline::states::State;
use crate::pipeline::tuned::tunings;

impl Runner<'_> {
    /// The work of one job that the Slurm executor sent: one `task` of a stage's cases, or else the
    /// rest of the stage.
    pub(crate) fn run_slurm_task(
        &self,
        pipeline: &Pipeline,
        ticket: &str,
        task: Option<usize>,
    ) -> Result<(), RunError> {
        let store = self.store(pipeline);
        let pipeline = self.keeping_earlier_results(pipeline, &store)?;
        let pipeline = &self.settled_once_seen(&pipeline, &store)?;
        let needed = pipeline.plan.needed_for(&self.stages)?;
        let (planned, inputs) = needed.split_last().expect("a pipeline has a stage");
        if tickets(pipeline)[planned.name.as_str()] != ticket {
            return Err(Failure::other(format!(
                "{} has changed since this job was sent",
                pipeline.plan.file.display()
            ))
            .into());
        }
        let _lock = Lock::shared(&store.work(WORK_LOCK), store.folder())?;
        match self.work_on(pipeline, &store, planned, inputs, task) {
            // Slurm's SIGTERM also reaches child processes, whose death is then no failure.
            Err(_) if self.should_stop() => Err(Failure::Interrupted.into()),
            result => Ok(result?),
        }
    }

    /// The pipeline on its tuned ladders. Their tunings ended before this job was sent.
    fn settled_once_seen(&self, pipeline: &Pipeline, store: &Store) -> Result<Pipeline, RunError> {
        let needed = pipeline.plan.needed_for(&self.stages)?;
        let (planned, inputs) = needed.split_last().expect("a pipeline has a stage");
        let (mut session, tunings) =
            (Session::new(pipeline, store), tunings(inputs.iter().copied()));
        self.wait_for("the ladders that it reads", planned, || {
            tunings.iter().all(|tuning| session.assess(tuning, false).state == State::Done)
        })?;
        pipeline.on_tuned_ladders(store)
    }

    fn work_on(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        planned: &Planned,
        inputs: &[&Planned],
        task: Option<usize>,
    ) -> Result<(), Failure> {
        let mut session = Session::new(pipeline, store);
        self.wait_for("the results that it reads", planned, || {
            inputs.iter().for_each(|input| drop(session.assess(input, false)));
            session.waits_for(planned).is_none()
        })?;
        if let Some(input) = session.waits_for(planned) {
            return Err(Failure::other(format!("its input `{input}` is not done")));
        }
        let pool = || self.pool(&planned.stage.cost(None));
        if let Some((task, work)) = task.zip(session.work(planned, self.force, self)) {
            let size = pipeline.slurm.cases_per_task(planned);
            let cases = task * size..planned.stage.independent_cases().min((task + 1) * size);
            return pool()?.install(|| planned.stage.run_cases(&work, cases));
        }
        if session.assess(planned, self.force).state == State::Done {
            return session.bring_back(planned);
        }
        // Without the tasks' last files, this job would do all their work again.
        self.wait_for("the samples of its cases", planned, || {
            let work = session.work(planned, self.force, self);
            work.is_none_or(|work| planned.stage.cases_are_saved(&work))
        })?;
        pool()?.install(|| session.run(planned, self.force, self).map(drop))
    }

    /// Gives the `files` that other nodes wrote the time to show on this one.
    fn wait_for(
        &self,
        files: &str,
        planned: &Planned,
        mut are_there: impl FnMut() -> bool,
    ) -> Result<(), Failure> {
        let mut clock = PauseClock::start()?;
        while !are_there() && clock.now < FILE_DELAY {
            if clock.now.is_zero() {
                self.note(planned, &format!("waiting for {files}"));
            }
            clock.pause(|| self.should_stop());
            self.go_on()?;
        }
        Ok(())
    }
}
