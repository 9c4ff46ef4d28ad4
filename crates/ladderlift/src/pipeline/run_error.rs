//! Why a run could not begin.

use ladderlift_tables::store::Failure;
use ladderlift_userdata::InputError;

#[derive(Debug, thiserror::Error)]
pub enum RunError {
    /// The request or the file is at fault.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The folder of results is at fault.
    #[error(transparent)]
    Store(#[from] Failure),
}
