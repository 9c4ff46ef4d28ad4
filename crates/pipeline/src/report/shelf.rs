//! A folder in which a user's own files may have the names that we need.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::Failure;
use crate::store::files;

pub(crate) struct Shelf<'a> {
    folder: &'a Path,
    /// The hash of everything that we have put there.
    ours: BTreeSet<String>,
}

impl<'a> Shelf<'a> {
    const RECORD: &'static str = ".collection.json";

    pub(crate) fn open(folder: &'a Path) -> Self {
        let record = std::fs::read(folder.join(Self::RECORD))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self { folder, ours: record.unwrap_or_default() }
    }

    pub(crate) fn is_in_use(&self) -> bool {
        !self.ours.is_empty()
    }

    pub(crate) fn is_ours(&self, bytes: &[u8]) -> bool {
        self.ours.contains(&files::hash(bytes))
    }

    pub(super) fn put(&mut self, name: &str, bytes: &[u8]) -> Result<PathBuf, Failure> {
        let path = self.folder.join(name);
        if self.ours.insert(files::hash(bytes)) {
            files::write_json(&self.folder.join(Self::RECORD), &self.ours)?;
        }
        if files::hash_of_file(&path).is_ok_and(|found| !self.ours.contains(&found)) {
            files::keep(&path, path.clone())?;
        }
        files::write_if_changed(&path, bytes).map(|()| path)
    }
}
