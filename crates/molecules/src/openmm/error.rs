//! How a worker can fail.

use std::path::PathBuf;
use std::time::Duration;

use ladderlift_tempering::Fault;

use super::protocol::VERSION;
use crate::ReadError;

const INSTALL: &str = "python3 -m venv .venv && .venv/bin/pip install openmm";

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum WorkerError {
    #[error(
        "cannot start OpenMM with `{python}`: {cause}\nInstall OpenMM 8.2 or later with `{INSTALL}`"
    )]
    Missing { python: PathBuf, cause: String },
    #[error("the OpenMM worker speaks protocol {0}, but this program speaks protocol {VERSION}")]
    Version(u32),
    #[error("the OpenMM worker died: {0}")]
    Died(String),
    #[error("the OpenMM worker was silent for {0:?}, and was killed: {1}")]
    Hung(Duration, String),
    #[error("the OpenMM worker's reply makes no sense: {0}")]
    Garbled(String),
    #[error("the System XML, {0}")]
    Unsuitable(ReadError),
    #[error("OpenMM: {0}")]
    Failed(String),
    #[error("the energy of the starting positions is not a finite number: do two atoms overlap?")]
    BadStart,
    #[error("the dynamics blew up by step {0}: try a shorter time step")]
    BlewUp(u64),
}

impl From<WorkerError> for Fault {
    fn from(error: WorkerError) -> Self {
        Self::new(error.to_string())
    }
}
