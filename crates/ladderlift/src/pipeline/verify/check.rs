//! What `verify` finds.

use std::path::{Path, PathBuf};

use serde::Serialize;

/// How a check ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// All is as recorded.
    Passed,
    /// The check could not be made.
    Skipped,
    /// Something is not as recorded.
    Failed,
}

/// One thing that was checked, or could not be.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The result's folder.
    #[serde(serialize_with = "crate::pipeline::states::lossy")]
    pub folder: PathBuf,
    /// How the check ended.
    pub outcome: Outcome,
    /// What was found. A failure names its file.
    pub finding: String,
}

#[derive(Default)]
pub(crate) struct Checks(pub(crate) Vec<Check>);

impl Checks {
    pub(crate) fn add(&mut self, folder: &Path, outcome: Outcome, finding: impl ToString) {
        self.0.push(Check { folder: folder.into(), outcome, finding: finding.to_string() });
    }
}
