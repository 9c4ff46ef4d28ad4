//! A folder in which a user's own files may have the names that we need.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Failure, files};

use crate::page::contents::Contents;
use crate::page::finished::Finished;

pub(crate) struct Shelf<'a> {
    folder: &'a Path,
    /// The hash of everything that we have put there.
    ours: BTreeSet<String>,
    written: BTreeMap<String, String>,
}

impl<'a> Shelf<'a> {
    const RECORD: &'static str = ".collection.json";

    pub(crate) fn open(folder: &'a Path) -> Self {
        let record = std::fs::read(folder.join(Self::RECORD))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self { folder, ours: record.unwrap_or_default(), written: BTreeMap::new() }
    }

    /// Records what was put here since it was opened, as showing the results of `all`.
    pub(crate) fn close(self, all: &[Finished]) -> Result<(), Failure> {
        let sources = all.iter().flat_map(|finished| {
            finished
                .results
                .iter()
                .map(|(stage, stored)| (finished.path_of(stage), stored.manifest.digest()))
        });
        files::write_json(
            &self.folder.join(Contents::NAME),
            &Contents::new(self.written, sources.collect()),
        )
    }

    pub(crate) fn put(&mut self, name: &str, bytes: &[u8]) -> Result<PathBuf, Failure> {
        let path = self.folder.join(name);
        self.written.insert(name.into(), files::hash(bytes));
        if self.ours.insert(files::hash(bytes)) {
            files::write_json(&self.folder.join(Self::RECORD), &self.ours)?;
        }
        if files::hash_of_file(&path).is_ok_and(|found| !self.ours.contains(&found)) {
            files::keep(&path, path.clone())?;
        }
        files::write_if_changed(&path, bytes).map(|()| path)
    }
}
