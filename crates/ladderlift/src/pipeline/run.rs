//! Brings a pipeline's results up to date.

use std::collections::BTreeMap;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::{Monitor, Planned};
use ladderlift_tables::store::{Failure, Lock, Store};

use crate::pipeline::load::Pipeline;
use crate::pipeline::origin;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::{Event, RUNNER_LOCK, Runner, WORK_LOCK};
use crate::pipeline::session::Session;
use crate::pipeline::states::{Report, StageReport, State};
use crate::pipeline::tuned::tunings;

impl Runner<'_> {
    /// Runs what is not up to date. A stage that fails blocks only those that read it.
    pub fn run(&self, pipeline: &Pipeline) -> Result<Report, RunError> {
        // An unknown stage is refused before any folder is made.
        pipeline.plan.needed_for(&self.stages)?;
        let store = self.store(pipeline);
        let lock = Lock::exclusive(&store.work(RUNNER_LOCK), store.folder())?;
        if !lock.is_held() {
            let folder = store.folder().display();
            self.warn(&format!("{folder} cannot be locked; start no second run in it"));
        }
        let pipeline = &self.keeping_earlier_results(pipeline, &store)?;
        let needed = pipeline.plan.needed_for(&self.stages)?;
        let known = pipeline.on_tuned_ladders(&store)?;
        let survey = self.survey_in(&known, &store, &known.plan.needed_for(&self.stages)?);
        self.check_memory(pipeline, &survey)?;
        if let Some(news) = origin::record(pipeline, &store)? {
            self.warn(&news);
        }
        self.warn_of_full_disk(&survey, store.folder());

        let tuned = match tunings(needed.iter().copied())[..] {
            [] => Vec::new(),
            ref tunings => self.execute(pipeline, &store, tunings, &BTreeMap::new())?,
        };
        let tuned = tuned.into_iter().map(|report| (report.name.clone(), report)).collect();
        let pipeline = &pipeline.on_tuned_ladders(&store)?;
        let stages =
            self.execute(pipeline, &store, &pipeline.plan.needed_for(&self.stages)?, &tuned)?;
        store.save_stamps();
        Ok(Report { pipeline: pipeline.plan.name.clone(), stages, spares: Vec::new() })
    }

    /// Runs the `needed` stages, but for those that have `ended` earlier in this run.
    fn execute(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
        ended: &BTreeMap<String, StageReport>,
    ) -> Result<Vec<StageReport>, Failure> {
        if let Some(program) = &self.slurm {
            return self.watch(program, pipeline, store, needed, ended);
        }
        let _lock = Lock::exclusive(&store.work(WORK_LOCK), store.folder())?;
        for planned in needed {
            // A stage that cannot be recovered says so when its turn comes.
            let _ = store.recover(&planned.name);
        }
        let (mut session, mut reports) = (Session::new(pipeline, store), Vec::new());
        for planned in needed {
            let earlier = ended.get(&planned.name);
            if earlier.is_some_and(|report| report.state.is_whole()) {
                session.assess(planned, false);
            }
            reports.push(
                earlier.cloned().unwrap_or_else(|| self.bring_up_to_date(&mut session, planned)),
            );
        }
        Ok(reports)
    }

    fn bring_up_to_date<'s>(&self, session: &mut Session<'s>, planned: &'s Planned) -> StageReport {
        let force = self.forces(planned);
        let mut report = session.assess(planned, force);
        match (report.state, session.waits_for(planned)) {
            (State::Failed, _) => {}
            (State::Done, _) => {
                if let Err(failure) = session.bring_back(planned) {
                    report.end(State::Failed, failure);
                }
            }
            _ if self.should_stop() => report.state = State::Interrupted,
            (_, Some(input)) => {
                report.end(State::Blocked, format!("its input `{input}` is not done"))
            }
            (_, None) => {
                self.tell(Event::Started(&report));
                let pool = self.pool(&planned.stage.cost(None));
                match pool.and_then(|pool| pool.install(|| session.run(planned, force, self))) {
                    Ok(manifest) => {
                        (report.state, report.seconds) = (State::Ran, manifest.seconds);
                        report.warnings = manifest.warnings();
                    }
                    // Ctrl-C also reaches child processes, whose death is then no failure.
                    Err(_) if self.should_stop() => report.state = State::Interrupted,
                    Err(failure) => report.end(State::Failed, failure),
                }
            }
        }
        self.tell(Event::Ended(&report));
        report
    }
}
