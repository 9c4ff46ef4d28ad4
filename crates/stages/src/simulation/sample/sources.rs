//! Which earlier work a case goes on from, and where it puts its own.

use std::path::{Path, PathBuf};

use ladderlift_tables::records::CaseId;
use ladderlift_tables::store::{Stored, checkpoint, files};

use super::ledger::Saved;
use crate::stage::{Correction, Work};

pub(crate) const CHECKPOINTS: &str = "checkpoints";

pub(crate) fn checkpoint_name(id: &CaseId, first_chain: usize) -> String {
    format!("{CHECKPOINTS}/{}-c{first_chain:05}.cbor", id.label())
}

pub(crate) struct Sources {
    /// The key leaves out the number of iterations, so that a run can be extended.
    pub(crate) key: String,
    /// Whether the key is an earlier version's, whose chains cannot go on.
    pub(crate) is_earlier: bool,
    /// Where the case's work goes.
    pub(crate) unfinished: PathBuf,
    /// The folders that may hold its checkpoints: that one, and then results.
    pub(crate) folders: Vec<PathBuf>,
}

impl Sources {
    /// `key_at` gives the case's key under each version of the stage.
    pub(crate) fn find(
        work: &Work<'_>,
        (id, correction): (&CaseId, Option<Correction>),
        length: u64,
        key_at: impl Fn(u32) -> String,
    ) -> Self {
        let has_finished =
            |own: &Stored| done(&own.folder.join(checkpoint_name(id, 0))) == Some(length);
        let label = id.label();
        let key = work.finished_key(&label, correction, &key_at, has_finished);
        let unfinished = work_folder(work, &key, length);
        // A checkpoint names its key, so the stage's folder serves even without its manifest.
        let published = (!work.forced).then(|| work.store.folder().join(work.name));
        let aside =
            work.set_aside.iter().filter(|own| !work.forced && own.key_of(&label) == Some(&key));
        let folders = [unfinished.clone()].into_iter().chain(published);
        let folders = folders.chain(aside.map(|own| own.folder.clone())).collect();
        Self { is_earlier: key != key_at(work.recipe.kind_version), key, unfinished, folders }
    }
}

/// The case's folder that has come furthest without passing `length`, or else a new one.
///
/// So a shorter run never writes over the checkpoints of a longer one.
fn work_folder(work: &Work<'_>, key: &str, length: u64) -> PathBuf {
    let (started, first) = (work.started(key), work.case_folder(key));
    let reach = |folder: &PathBuf| {
        let checkpoints = files::list(&folder.join(CHECKPOINTS)).unwrap_or_default();
        (checkpoints.iter().filter_map(|path| done(path)).max(), folder.clone())
    };
    let usable = started.iter().map(reach).filter(|(done, _)| *done <= Some(length));
    usable.max().map(|(_, folder)| folder).unwrap_or_else(|| {
        let numbered = (2..).map(|number: u32| first.with_extension(number.to_string()));
        let mut names = [first.clone()].into_iter().chain(numbered);
        names.find(|name| !started.contains(name)).expect("the numbers do not run out")
    })
}

/// The iterations in the checkpoint at `path`, if it can be read.
fn done(path: &Path) -> Option<u64> {
    checkpoint::read::<Saved>(path).ok()?.map(|(group, _)| group.done())
}
