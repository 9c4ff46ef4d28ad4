//! Why a run could not begin.

use ladderlift_tables::store::Failure;
use ladderlift_userdata::InputError;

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
