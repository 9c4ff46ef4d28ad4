//! The results on disk.
//!
//! ```text
//! <out>/<pipeline>/<stage>/         a whole result: its tables, checkpoints and manifest
//! <out>/<pipeline>/.work/<stage>/   work towards the next one
//! ```

pub(crate) mod checkpoint;
pub(crate) mod files;
mod lock;
mod manifest;
mod publish;
mod stamps;

use std::path::{Path, PathBuf};

pub(crate) use lock::Lock;
pub(crate) use manifest::{CaseRecord, Manifest, NAME as MANIFEST, Recipe, Witness};
pub(crate) use publish::Draft;
use stamps::Stamps;

use crate::Failure;
use crate::table::Table;

/// In an output folder with this file, a result is whole without its samples and checkpoints.
pub(crate) const SUMMARIES_ONLY: &str = ".summaries-only";

/// The results of one pipeline.
pub(crate) struct Store {
    folder: PathBuf,
    stamps: Stamps,
    summaries_only: bool,
}

impl Store {
    /// Opens `folder` without touching it.
    pub(crate) fn open(folder: PathBuf) -> Self {
        let stamps = Stamps::load(folder.join(".work/.stamps.json"));
        Self { stamps, ..Self::without_stamps(folder) }
    }

    /// A store that reads every file that it checks.
    pub(crate) fn without_stamps(folder: PathBuf) -> Self {
        let summaries_only = folder.join("..").join(SUMMARIES_ONLY).exists();
        Self { stamps: Stamps::fresh(), summaries_only, folder }
    }

    pub(crate) fn is_summaries_only(&self) -> bool {
        self.summaries_only
    }

    pub(crate) fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the runner keeps its own `name`, which starts with a dot, or a stage's work.
    pub(crate) fn work(&self, name: &str) -> PathBuf {
        self.folder.join(".work").join(name)
    }

    /// Where the case with this `key` keeps its unfinished work.
    pub(crate) fn case_folder(&self, stage: &str, key: &str) -> PathBuf {
        self.work(stage).join(key.get(..16).unwrap_or(key))
    }

    /// The stage's published result, whether or not its files are intact.
    pub(crate) fn result(&self, stage: &str) -> Result<Option<Stored>, Failure> {
        let folder = self.folder.join(stage);
        if folder.is_symlink() {
            return Err(Failure::other(format!(
                "{} is a link, which cannot be replaced safely; link the pipeline's folder instead",
                folder.display()
            )));
        }
        Ok(Manifest::read(&folder)?.map(|manifest| Stored {
            folder,
            manifest,
            summaries_only: self.summaries_only,
        }))
    }

    /// Fails unless the file at `path` has this hash.
    pub(crate) fn check(&self, path: &Path, hash: &str) -> Result<(), Failure> {
        match self.stamps.hash_of(path) {
            Ok(found) if found == hash => Ok(()),
            Ok(_) => Err(Failure::damaged(path, CHANGED)),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                Err(Failure::damaged(path, "it is missing"))
            }
            Err(error) => Err(Failure::damaged(path, error)),
        }
    }

    /// Each of the result's files that is not as the manifest says.
    pub(crate) fn damage(&self, stored: &Stored) -> Vec<Failure> {
        let files = stored.manifest.files.iter().filter(|(name, _)| !stored.leaves_out(name));
        files.filter_map(|(name, hash)| self.check(&stored.folder.join(name), hash).err()).collect()
    }

    /// Remembers which files were found intact, so that the next run need not read them.
    pub(crate) fn save_stamps(&self) {
        self.stamps.save();
    }
}

const CHANGED: &str = "its content is not what was written";

/// A stage's published result.
#[derive(Clone, Debug)]
pub(crate) struct Stored {
    pub(crate) folder: PathBuf,
    pub(crate) manifest: Manifest,
    summaries_only: bool,
}

impl Stored {
    /// Whether the file `name` is absent, and may be. Only samples and checkpoints lie in folders.
    pub(crate) fn leaves_out(&self, name: &str) -> bool {
        self.summaries_only && name.contains('/') && !self.folder.join(name).exists()
    }

    /// The bytes of one of the result's files, checked against the manifest.
    pub(crate) fn bytes(&self, name: &str) -> Result<Vec<u8>, Failure> {
        if self.leaves_out(name) {
            return Err(Failure::NotKept(self.folder.clone()));
        }
        let path = self.folder.join(name);
        let hash = self
            .manifest
            .files
            .get(name)
            .ok_or_else(|| Failure::damaged(&path, "it is not in the manifest"))?;
        files::read_checked(&path, hash)
    }

    /// The `wanted` columns, or all, of one Parquet file.
    pub(crate) fn columns(&self, name: &str, wanted: Option<&[&str]>) -> Result<Table, Failure> {
        Table::decode(self.bytes(name)?, wanted)
            .map_err(|error| Failure::damaged(&self.folder.join(name), error))
    }

    pub(crate) fn table_if_any(&self, table: &str) -> Result<Option<Table>, Failure> {
        let listed = self.manifest.files.contains_key(&format!("{table}.parquet"));
        listed.then(|| self.table(table)).transpose()
    }

    pub(crate) fn table(&self, table: &str) -> Result<Table, Failure> {
        self.columns(&format!("{table}.parquet"), None)
    }
}
