//! What a job printed.

use std::path::PathBuf;

use ladderlift_tables::store::Failure;

use super::cluster::SlurmJob;

const LINES_SHOWN: usize = 20;

pub(super) struct Log {
    path: PathBuf,
    text: std::io::Result<String>,
}

impl Log {
    pub(super) fn read(path: PathBuf) -> Self {
        let text = std::fs::read(&path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { path, text }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.as_deref().unwrap_or_default().is_empty()
    }

    pub(super) fn ends_in_interruption(&self) -> bool {
        let last = self.text.as_deref().unwrap_or_default().lines().last();
        last == Some(&format!("error: {}", Failure::Interrupted))
    }

    /// How the `job` ended, with its last words.
    pub(super) fn failure(self, job: &SlurmJob) -> Failure {
        let text = self.text.unwrap_or_else(|error| format!("({error})"));
        let lines: Vec<&str> = text.lines().collect();
        let tail = lines[lines.len().saturating_sub(LINES_SHOWN)..].join("\n  ");
        let (id, state, path) = (&job.id, &job.state, self.path.display());
        Failure::other(format!("job {id} ended with {state}; {path} ends:\n  {tail}"))
    }
}
