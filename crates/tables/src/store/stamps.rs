//! A cache of file hashes: a file whose size and times are unchanged is not read again.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::store::files;

/// Each path has its file's stamp and hash.
type Known = BTreeMap<String, (String, String)>;

/// The default starts empty, and is not to be saved.
#[derive(Default)]
pub(crate) struct Stamps {
    path: PathBuf,
    known: Mutex<Known>,
}

impl Stamps {
    /// A cache that cannot be read is an empty one.
    pub(crate) fn load(path: PathBuf) -> Self {
        let known = fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self { path, known: Mutex::new(known.unwrap_or_default()) }
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn hash_of(&self, path: &Path) -> io::Result<String> {
        let (name, stamp) =
            (std::path::absolute(path)?.display().to_string(), stamp(&fs::metadata(path)?));
        if let Some((_, hash)) = self.known().get(&name).filter(|(known, _)| *known == stamp) {
            return Ok(hash.clone());
        }
        let hash = files::hash_of_file(path)?;
        self.known().insert(name, (stamp, hash.clone()));
        Ok(hash)
    }

    /// A failure costs only time, at the next run.
    pub(crate) fn save(&self) {
        let mut known = self.known();
        known.retain(|name, _| Path::new(name).exists());
        let _ = files::write_json(&self.path, &*known);
    }
}

fn stamp(metadata: &Metadata) -> String {
    // No program can set a file's change time back.
    #[cfg(unix)]
    let changed = {
        use std::os::unix::fs::MetadataExt;
        (metadata.ctime(), metadata.ctime_nsec())
    };
    #[cfg(not(unix))]
    let changed = ();
    format!("{} {:?} {changed:?}", metadata.len(), metadata.modified().ok())
}
