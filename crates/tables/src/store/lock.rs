//! One runner to a folder. The system drops the lock when its holder dies.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use crate::store::failure::{At, Failure};
use crate::store::files;

/// A lock is held until it is dropped.
pub struct Lock {
    /// There is none on a file system without locks.
    file: Option<File>,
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

    /// This is false on a file system without locks, where work goes on unguarded.
    pub fn is_held(&self) -> bool {
        self.file.is_some()
    }

    fn take(
        path: &Path,
        folder: &Path,
        lock: impl Fn(&File) -> Result<(), TryLockError>,
    ) -> Result<Self, Failure> {
        files::create_parent(path)?;
        let file = File::options().read(true).append(true).create(true).open(path).at(path)?;
        match lock(&file) {
            Err(TryLockError::WouldBlock) => Err(Failure::Locked(folder.into())),
            Err(TryLockError::Error(error)) if means_no_locks(&error) => Ok(Self { file: None }),
            Err(TryLockError::Error(error)) => Err(error).at(path),
            Ok(()) => Ok(Self { file: Some(file) }),
        }
    }
}

/// Each of the cluster file systems that can be mounted without locks has its own way to say so.
fn means_no_locks(error: &io::Error) -> bool {
    #[cfg(unix)]
    {
        use rustix::io::Errno;
        /// Linux's own ENOTSUPP, which has no name outside the kernel.
        const NOT_SUPPORTED: Errno = Errno::from_raw_os_error(524);
        let ways = [Errno::NOLCK, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::INVAL, NOT_SUPPORTED];
        if Errno::from_io_error(error).is_some_and(|errno| ways.contains(&errno)) {
            return true;
        }
    }
    error.kind() == io::ErrorKind::Unsupported
}

#[cfg(all(test, unix))]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn work_goes_on_without_locks_but_not_on_a_broken_disk() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let failing = |errno: Errno| {
            Lock::take(&path, folder.path(), |_| Err(TryLockError::Error(errno.into())))
        };
        for errno in [Errno::NOLCK, Errno::NOSYS, Errno::OPNOTSUPP, Errno::from_raw_os_error(524)] {
            assert!(!failing(errno).unwrap().is_held(), "{errno}");
        }
        assert!(matches!(failing(Errno::IO), Err(Failure::Io { .. })));
        assert!(Lock::exclusive(&path, folder.path()).unwrap().is_held());
    }
}
