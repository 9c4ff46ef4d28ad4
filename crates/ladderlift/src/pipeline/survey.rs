//! Where each stage stands, what is left will cost, and whether that fits the machine.

use std::path::Path;

use ladderlift_stages::stage::{Monitor, Planned};
use ladderlift_tables::store::{Store, bytes_below};
use ladderlift_userdata::{InputError, Problem};

use crate::pipeline::load::Pipeline;
use crate::pipeline::memory::MemoryLimit;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::Runner;
use crate::pipeline::session::Session;
use crate::pipeline::states::{Report, StageReport, State};

impl Runner<'_> {
    /// Where each stage stands and what is left to do. Nothing is written.
    pub fn survey(&self, pipeline: &Pipeline) -> Result<Report, RunError> {
        let store = self.store(pipeline);
        let pipeline = &self.settled(pipeline, &store)?;
        let needed = pipeline.plan.needed_for(&self.stages)?;
        let mut stages = self.survey_in(pipeline, &store, &needed);
        if let Err(refusal) = self.check_memory(pipeline, &stages) {
            self.warn(&format!("a run would be refused: {refusal}"));
        }
        for stage in stages.iter_mut().filter(|stage| stage.supersedes) {
            stage.superseded_bytes = bytes_below(&stage.folder);
        }
        Ok(Report { pipeline: pipeline.plan.name.clone(), stages, spares: store.spares()? })
    }

    pub(crate) fn survey_in(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
    ) -> Vec<StageReport> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let memory = MemoryLimit::available(self.threads());
        let mut session = Session::new(pipeline, store);
        let mut stages = Vec::new();
        for planned in needed {
            let mut report = session.assess(planned, self.forces(planned));
            if report.state != State::Done {
                // Finding out what is left takes some of the stage's memory already.
                let whole = planned.stage.cost(None);
                let fits = memory.lack(MemoryLimit::peak(&whole, 1)).is_none();
                let work =
                    fits.then(|| session.work(planned, self.forces(planned), self)).flatten();
                let cost = work.map_or(whole, |work| planned.stage.cost(Some(&work)));
                let threads = memory.threads_for(&cost, self.threads());
                report.seconds = cost.core_seconds / threads.min(cores).min(cost.threads) as f64;
                report.most_seconds = cost.overrun * report.seconds;
                (report.bytes, report.memory) =
                    (cost.bytes as u64, MemoryLimit::peak(&cost, threads) as u64);
            }
            stages.push(report);
        }
        stages
    }

    /// Fails if a stage of the `survey` cannot fit. Under Slurm, each job checks its own node.
    pub(crate) fn check_memory(
        &self,
        pipeline: &Pipeline,
        survey: &[StageReport],
    ) -> Result<(), InputError> {
        let memory = MemoryLimit::available(self.threads());
        for stage in survey.iter().filter(|_| self.slurm.is_none()) {
            if let Some(lack) = memory.lack(stage.memory as f64) {
                let problem =
                    Problem::new(format!("the stage `{}` cannot fit: {lack}", stage.name));
                return Err(problem
                    .at(&pipeline.stages.at(&stage.name).place)
                    .into_error(&pipeline.plan.file));
            }
        }
        Ok(())
    }

    pub(crate) fn warn_of_full_disk(&self, survey: &[StageReport], folder: &Path) {
        let needed: f64 = survey.iter().map(|stage| stage.bytes as f64).sum();
        if let Some(free) = free_bytes(folder).filter(|&free| needed > free) {
            let (needed, free, folder) = (needed / 1e9, free / 1e9, folder.display());
            self.warn(&format!(
                "this run may not fit the disk: it needs about {needed:.2} GB, and {folder} has {free:.2} GB free; \
                 `record_every` makes samples smaller"
            ));
        }
    }
}

#[cfg(unix)]
fn free_bytes(folder: &Path) -> Option<f64> {
    rustix::fs::statvfs(folder).ok().map(|disk| disk.f_bavail as f64 * disk.f_frsize as f64)
}

#[cfg(not(unix))]
fn free_bytes(_: &Path) -> Option<f64> {
    None
}
