//! Exit statuses, and the errors that lead to them.

use std::path::Path;

use ladderlift_tables::store::Failure;
use ladderlift_userdata::InputError;

use crate::pipeline::RunError;

/// How the program ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}

/// Why a command could not do its work.
pub(super) struct Stop(pub(super) Status, pub(super) String);

impl From<InputError> for Stop {
    fn from(error: InputError) -> Self {
        Self::bad_input(error)
    }
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        let is_interrupted = matches!(failure, Failure::Interrupted);
        Self(if is_interrupted { Status::Interrupted } else { Status::Failed }, failure.to_string())
    }
}

impl From<RunError> for Stop {
    fn from(error: RunError) -> Self {
        match error {
            RunError::Input(error) => error.into(),
            RunError::Store(failure) => failure.into(),
        }
    }
}

impl Stop {
    pub(super) fn bad_input(cause: impl ToString) -> Self {
        Self(Status::BadInput, cause.to_string())
    }

    pub(super) fn no_results(folder: &Path) -> Self {
        Self::bad_input(format!("{}: there are no results here", folder.display()))
    }

    pub(super) fn at(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |error| Self(Status::Failed, format!("{}: {error}", path.display()))
    }
}
