//! Why a stage did not finish.

use std::path::{Path, PathBuf};

/// Why a stage, or the store, could not go on.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: std::io::Error },
    /// A stored file is not what was written.
    #[error("{} is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error("{} has format {format}, from a later version of ladderlift; it is left as it is", path.display())]
    TooNew { path: PathBuf, format: u32 },
    /// A stage needs samples of which only the summaries are kept.
    #[error("the samples of {} are not kept; make them again with `--stage {} --force`", .0.display(), .0.file_name().unwrap_or_default().display())]
    NotKept(PathBuf),
    #[error("another runner is working in {}; wait for it, or choose another --out", .0.display())]
    Locked(PathBuf),
    /// The run was asked to stop, and saved its state.
    #[error("interrupted")]
    Interrupted,
    #[error("{0}")]
    Other(String),
}

impl Failure {
    pub fn other(cause: impl ToString) -> Self {
        Self::Other(cause.to_string())
    }

    pub fn damaged(path: &Path, cause: impl ToString) -> Self {
        Self::Damaged { path: path.into(), cause: cause.to_string() }
    }
}

impl From<ladderlift_tempering::Fault> for Failure {
    fn from(fault: ladderlift_tempering::Fault) -> Self {
        Self::other(fault)
    }
}

/// Names the file in an I/O error.
pub trait At<T> {
    fn at(self, path: &Path) -> Result<T, Failure>;
}

impl<T> At<T> for std::io::Result<T> {
    fn at(self, path: &Path) -> Result<T, Failure> {
        self.map_err(|source| Failure::Io { path: path.into(), source })
    }
}
