//! What `verify` finds.

use std::path::{Path, PathBuf};

use ladderlift_tables::store::files;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum CheckOutcome {
    Passed,
    /// The check could not be made.
    Skipped,
    Failed,
}

/// One thing that was checked in the result in a `folder`, or could not be.
#[derive(Serialize)]
pub(crate) struct Check {
    #[serde(serialize_with = "files::lossy")]
    pub(crate) folder: PathBuf,
    pub(crate) outcome: CheckOutcome,
    /// What was found. A failure names its file.
    pub(crate) finding: String,
}

#[derive(Default)]
pub(crate) struct Checks(pub(crate) Vec<Check>);

impl Checks {
    pub(crate) fn add(&mut self, folder: &Path, outcome: CheckOutcome, finding: impl ToString) {
        self.0.push(Check { folder: folder.into(), outcome, finding: finding.to_string() });
    }

    pub(crate) fn add_missing(&mut self, folder: &Path, file: &str) {
        self.add(
            folder,
            CheckOutcome::Failed,
            format!("{} is missing", folder.join(file).display()),
        );
    }
}
