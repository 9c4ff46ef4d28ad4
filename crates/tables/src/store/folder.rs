//! The results on disk.
//!
//! ```text
//! <out>/<pipeline>/<stage>/          a whole result: its tables, checkpoints and manifest
//! <out>/<pipeline>/.work/<stage>/    work towards the next one
//! <out>/<pipeline>/.aside/<stage>/   the earlier ones, if they drew random numbers
//! ```

use std::path::{Path, PathBuf};

use crate::store::failure::Failure;
use crate::store::files::CHANGED;
use crate::store::manifest::{Manifest, Recipe};
use crate::store::stamps::Stamps;
use crate::store::stored::Stored;

/// In an output folder with this file, a result is whole without its samples and checkpoints.
pub const SUMMARIES_ONLY: &str = ".summaries-only";

pub(crate) const WORK: &str = ".work";

/// The results of one pipeline.
pub struct Store {
    pub(crate) folder: PathBuf,
    stamps: Stamps,
    pub(crate) summaries_only: bool,
}

impl Store {
    /// Opens `folder` without touching it.
    pub fn open(folder: PathBuf) -> Self {
        let stamps = Stamps::load(folder.join(WORK).join(".stamps.json"));
        Self { stamps, ..Self::without_stamps(folder) }
    }

    /// A store that reads every file that it checks.
    pub fn without_stamps(folder: PathBuf) -> Self {
        let summaries_only = folder.join("..").join(SUMMARIES_ONLY).exists();
        Self { stamps: Stamps::default(), summaries_only, folder }
    }

    pub fn is_summaries_only(&self) -> bool {
        self.summaries_only
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Where the runner keeps its own `name`, which starts with a dot, or a stage's work.
    pub fn work(&self, name: &str) -> PathBuf {
        self.folder.join(WORK).join(name)
    }

    /// Where the case with this `key` keeps its unfinished work.
    pub fn case_folder(&self, stage: &str, key: &str) -> PathBuf {
        self.work(stage).join(short(key))
    }

    /// The stage's published result, whether or not its files are intact.
    pub fn result(&self, stage: &str) -> Result<Option<Stored>, Failure> {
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

    /// What the stage's published result was made from, if it can be read.
    pub fn recipe(&self, stage: &str) -> Option<Recipe> {
        Some(self.result(stage).ok()??.manifest.recipe)
    }

    /// Fails unless the file at `path` has this hash.
    pub fn check(&self, path: &Path, hash: &str) -> Result<(), Failure> {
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
    pub fn damage(&self, stored: &Stored) -> Vec<Failure> {
        let files = stored.manifest.files.iter().filter(|(name, _)| !stored.leaves_out(name));
        files.filter_map(|(name, hash)| self.check(&stored.folder.join(name), hash).err()).collect()
    }

    /// Remembers which files were found intact, so that the next run need not read them.
    pub fn save_stamps(&self) {
        self.stamps.save();
    }
}

/// The start of a `key`, which names a folder.
pub(crate) fn short(key: &str) -> &str {
    key.get(..16).unwrap_or(key)
}
