//! Superseded results and work in progress: listing them, and deleting them.

use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Failure, Lock, Store};
use serde::Serialize;

use crate::pipeline::load::Pipeline;
use crate::pipeline::reasons;
use crate::pipeline::runner::{RUNNER_LOCK, Runner, WORK_LOCK};
use crate::pipeline::session::Session;

/// A result that is set aside, or a stage's work in progress.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Spare {
    /// The stage's name.
    pub stage: String,
    /// Whether it is a whole result.
    pub finished: bool,
    /// How the stage's present result differs from it.
    pub reason: String,
    /// Its size, without the files that it shares with later results.
    pub bytes: u64,
    /// Where it is.
    #[serde(serialize_with = "crate::pipeline::states::lossy")]
    pub folder: PathBuf,
}

impl Spare {
    pub(crate) fn all(store: &Store) -> Result<Vec<Self>, Failure> {
        Ok(store.spares()?.iter().map(|own| Self::new(own, store)).collect())
    }

    fn new(spare: &ladderlift_tables::store::Spare, store: &Store) -> Self {
        let reason = match (&spare.manifest, store.result(&spare.stage)) {
            _ if !spare.is_finished => String::new(),
            (None, _) => "its manifest is damaged".into(),
            (Some(old), Ok(Some(new))) if old.key == new.manifest.key => "it was run again".into(),
            (Some(old), Ok(Some(new))) => {
                reasons::differences(&old.recipe, &new.manifest.recipe).join("; ")
            }
            _ => "the stage has no other result".into(),
        };
        let (stage, folder) = (spare.stage.clone(), spare.folder.clone());
        Self { stage, finished: spare.is_finished, reason, bytes: spare.bytes, folder }
    }
}

/// What can be deleted from one pipeline's folder. No run can start there while this lasts.
pub struct Cleaning {
    store: Store,
    spares: Vec<ladderlift_tables::store::Spare>,
    _locks: [Lock; 2],
}

impl Cleaning {
    /// For these `stages`, or all, in a folder of `results`.
    ///
    /// A result that the pipeline's file would bring back, as it now stands, is left out.
    pub fn open(results: &Path, stages: &[String]) -> Result<Self, Failure> {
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

    /// What [`delete`](Self::delete) would delete.
    pub fn spares(&self) -> Vec<Spare> {
        self.spares.iter().map(|own| Spare::new(own, &self.store)).collect()
    }

    /// Deletes it for good.
    pub fn delete(self) -> Result<(), Failure> {
        self.spares.iter().try_for_each(|spare| self.store.delete(spare))
    }
}

/// The folders of the results that are up to date; none if the pipeline's file cannot be read.
fn up_to_date(store: &Store) -> Vec<PathBuf> {
    let Ok(pipeline) = Pipeline::of_results(store.folder()) else { return Vec::new() };
    let monitor = Runner::new(store.folder()).monitor;
    let pipeline = pipeline.settled(store, monitor).ok().flatten().unwrap_or(pipeline);
    let whole = Session::new(&pipeline, store, monitor).assess_all();
    whole.into_values().map(|stored| stored.folder).collect()
}
