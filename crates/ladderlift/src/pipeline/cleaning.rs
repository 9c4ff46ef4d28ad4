//! Deleting superseded results and work in progress.

use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Failure, Lock, Spare, Store};

use crate::pipeline::load::Pipeline;
use crate::pipeline::runner::{RUNNER_LOCK, Runner, WORK_LOCK};
use crate::pipeline::session::Session;

/// What can be deleted from one pipeline's folder. No run can start there while this lasts.
pub(crate) struct Cleaning {
    store: Store,
    pub(crate) spares: Vec<Spare>,
    _locks: [Lock; 2],
}

impl Cleaning {
    /// Finds the spares of these `stages`, or of all, in a folder of `results`.
    ///
    /// A result that the pipeline's file would bring back, as it now stands, is left out.
    pub(crate) fn open(results: &Path, stages: &[String]) -> Result<Self, Failure> {
        let store = Store::open(results.into());
        let lock = |name| Lock::exclusive(&store.work(name), results);
        let _locks = [lock(RUNNER_LOCK)?, lock(WORK_LOCK)?];
        // A publication that was cut short may have left a whole result among the work.
        store.stages_with_spares()?.iter().try_for_each(|stage| store.recover(stage))?;
        let (mut spares, wanted) = (store.spares()?, up_to_date(&store));
        spares.retain(|own| stages.is_empty() || stages.contains(&own.stage));
        spares.retain(|own| !wanted.contains(&own.folder));
        Ok(Self { store, spares, _locks })
    }

    pub(crate) fn delete(&self) -> Result<(), Failure> {
        self.spares.iter().try_for_each(|spare| self.store.delete(spare))
    }
}

/// The folders of the results that are up to date; none if the pipeline's file cannot be read.
fn up_to_date(store: &Store) -> Vec<PathBuf> {
    let Ok(pipeline) = Pipeline::of_results(store.folder()) else { return Vec::new() };
    let pipeline = Runner::new(store.folder()).settled(&pipeline, store).unwrap_or(pipeline);
    let whole = Session::new(&pipeline, store).up_to_date(&pipeline.plan.stages);
    whole.into_values().map(|stored| stored.folder).collect()
}
