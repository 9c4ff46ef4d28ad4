//! One runner to a folder. The system drops the lock when its holder dies.

use std::fs::{File, TryLockError};
use std::path::Path;

use crate::failure::{At, Failure};
use crate::files;

/// Held until dropped.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Locks the file at `path`, which stands for `folder`, against everyone else.
    pub fn exclusive(path: &Path, folder: &Path) -> Result<Self, Failure> {
        Self::take(path, folder, File::try_lock)
    }

    /// Locks it against all but other shared locks.
    pub fn shared(path: &Path, folder: &Path) -> Result<Self, Failure> {
        Self::take(path, folder, File::try_lock_shared)
    }

    fn take(
        path: &Path,
        folder: &Path,
        lock: fn(&File) -> Result<(), TryLockError>,
    ) -> Result<Self, Failure> {
        files::create_parent(path)?;
        let file = File::options().read(true).append(true).create(true).open(path).at(path)?;
        match lock(&file) {
            Err(TryLockError::WouldBlock) => Err(Failure::Locked(folder.into())),
            // Some cluster file systems are mounted without locks.
            Err(TryLockError::Error(error)) if error.kind() != std::io::ErrorKind::Unsupported => {
                Err(error).at(path)
            }
            _ => Ok(Self { _file: file }),
        }
    }
}
