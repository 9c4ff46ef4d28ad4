//! Why a run could not begin.

use ladderlift_input::InputError;
use ladderlift_store::Failure;

/// Why a run could not begin.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The request or the file is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The folder of results is at fault.
    #[error(transparent)]
    Store(#[from] Failure),
}
