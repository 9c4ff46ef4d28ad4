//! What became of each stage.

use std::fmt;
use std::path::PathBuf;

use serde::Serialize;

/// Where a stage stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum State {
    /// Its stored result is up to date.
    Done,
    /// Its stored result is out of date or damaged.
    Stale,
    /// It has checkpoints to go on from.
    Partial,
    /// It has no result.
    Missing,
    /// It has just been run to its end.
    Ran,
    /// It has just been run, and failed.
    Failed,
    /// It was not run, because a stage that it reads has no result.
    Blocked,
    /// It was stopped, or not reached.
    Interrupted,
}

impl State {
    /// Whether the stage now has an up-to-date result.
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Done | Self::Ran)
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One stage of a [`Report`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StageReport {
    /// The stage's name.
    pub name: String,
    /// Its kind.
    pub kind: String,
    /// Where it stands.
    pub state: State,
    /// Why it has to run, or why it failed.
    pub reason: String,
    /// Doubts about its results.
    pub warnings: Vec<String>,
    /// The time that it took, or an estimate of the time left.
    pub seconds: f64,
    /// An estimate of the disk space still needed.
    pub bytes: u64,
    /// Where its result is, or will be.
    #[serde(serialize_with = "lossy")]
    pub folder: PathBuf,
}

pub(crate) fn lossy<S: serde::Serializer>(
    path: &std::path::Path,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

/// The stages of one pipeline, after a run or a survey.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The pipeline's name.
    pub pipeline: String,
    /// Its stages, each after those that it reads.
    pub stages: Vec<StageReport>,
}

impl Report {
    /// Whether any stage is in this state.
    pub fn has(&self, state: State) -> bool {
        self.stages.iter().any(|stage| stage.state == state)
    }
}
