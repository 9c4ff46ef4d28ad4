//! What became of each stage.

use std::fmt;
use std::path::PathBuf;

use ladderlift_tables::store::{Spare, files};
use serde::Serialize;

/// Where a stage stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// Its stored result is up to date.
    Done,
    /// Its stored result is out of date or damaged.
    Stale,
    /// It has checkpoints to go on from.
    Partial,
    /// It has no result.
    #[default]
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
#[derive(Clone, Debug, Default, Serialize)]
pub struct StageReport {
    pub name: String,
    pub kind: String,
    pub state: State,
    /// Why it has to run, or why it failed.
    pub reason: String,
    /// Doubts about its results.
    pub warnings: Vec<String>,
    /// The time that it took, or an estimate of the time left.
    pub seconds: f64,
    /// The most time that is left. It is more than `seconds` only if the stage's end is not known.
    pub most_seconds: f64,
    /// An estimate of the disk space still needed.
    pub bytes: u64,
    /// An estimate of the program's memory at the stage's peak, in bytes.
    pub memory: u64,
    /// Whether the samples or weights that it has now are set aside for the new result.
    pub supersedes: bool,
    /// The size of those, in a survey.
    pub superseded_bytes: u64,
    #[serde(serialize_with = "files::lossy")]
    pub folder: PathBuf,
}

impl StageReport {
    pub(crate) fn end(&mut self, state: State, reason: impl ToString) {
        (self.state, self.reason) = (state, reason.to_string());
    }
}

/// The stages of one pipeline, after a run or a survey.
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub pipeline: String,
    /// Its stages, each after those that it reads.
    pub stages: Vec<StageReport>,
    /// What its folder holds beside the results, in a survey.
    pub spares: Vec<Spare>,
}

impl Report {
    pub fn has(&self, state: State) -> bool {
        self.stages.iter().any(|stage| stage.state == state)
    }
}
