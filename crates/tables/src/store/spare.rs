//! What a pipeline's folder holds beside its results, and deleting that.

use std::collections::{BTreeSet, HashSet};
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::store::aside::ASIDE;
use crate::store::failure::Failure;
use crate::store::folder::{Store, WORK};
use crate::store::manifest::Manifest;
use crate::store::{files, strangers};

/// A superseded result, or all of a stage's work in progress.
#[derive(Clone, Debug, Serialize)]
pub struct Spare {
    pub stage: String,
    #[serde(serialize_with = "files::lossy")]
    pub folder: PathBuf,
    pub finished: bool,
    /// How the stage's present result differs from it.
    pub reason: String,
    /// The size of the files that it shares neither with the stage's result nor with a later one.
    pub bytes: u64,
    /// There is none for work in progress, nor if it is damaged.
    #[serde(skip)]
    manifest: Option<Manifest>,
}

impl Store {
    /// The stages that have superseded results or work in progress.
    pub fn stages_with_spares(&self) -> Result<BTreeSet<String>, Failure> {
        let folders = [ASIDE, WORK].map(|name| files::list(&self.folder.join(name)));
        let folders = folders.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
        let name = |folder: &PathBuf| Some(folder.file_name()?.to_str()?.to_owned());
        let names = folders.iter().filter(|folder| folder.is_dir()).filter_map(name);
        Ok(names.filter(|name| !name.starts_with('.')).collect())
    }

    /// The spares come stage by stage, the latest first. Results in a later format are left out.
    pub fn spares(&self) -> Result<Vec<Spare>, Failure> {
        let mut spares = Vec::new();
        for stage in self.stages_with_spares()? {
            let mut counted = HashSet::new();
            uncounted_bytes(&self.folder.join(&stage), &mut counted);
            let mut add = |folder: PathBuf, finished, manifest: Option<Manifest>| {
                let reason = if finished {
                    self.why_superseded(&stage, manifest.as_ref())
                } else {
                    String::new()
                };
                let (stage, bytes) = (stage.clone(), uncounted_bytes(&folder, &mut counted));
                spares.push(Spare { stage, folder, finished, reason, bytes, manifest });
            };
            for folder in self.folders_aside(&stage)? {
                match Manifest::read(&folder) {
                    Err(Failure::TooNew { .. }) => {}
                    read => add(folder, true, read.ok().flatten()),
                }
            }
            if files::list(&self.work(&stage)).is_ok_and(|work| !work.is_empty()) {
                add(self.work(&stage), false, None);
            }
        }
        Ok(spares)
    }

    fn why_superseded(&self, stage: &str, old: Option<&Manifest>) -> String {
        match (old, self.result(stage)) {
            (None, _) => "its manifest is damaged".into(),
            (Some(old), Ok(Some(new))) if old.key == new.manifest.key => "it was run again".into(),
            (Some(old), Ok(Some(new))) => {
                new.manifest.recipe.differences_from(&old.recipe).join("; ")
            }
            _ => "the stage has no other result".into(),
        }
    }

    /// Deletes a `spare`. Any file of the user's in a superseded result goes to its stage's folder.
    pub fn delete(&self, spare: &Spare) -> Result<(), Failure> {
        if let Some(manifest) = &spare.manifest {
            strangers::rescue(&spare.folder, &self.folder.join(&spare.stage), &manifest.files)?;
        }
        files::remove_folder(&spare.folder)?;
        // These go only if they are empty.
        let aside = self.folder.join(ASIDE);
        let _ = fs::remove_dir(aside.join(&spare.stage)).and_then(|()| fs::remove_dir(aside));
        Ok(())
    }
}

/// The size of the files below `path`.
pub fn bytes_below(path: &Path) -> u64 {
    uncounted_bytes(path, &mut HashSet::new())
}

/// Results share files by hard links, and each file is `counted` once.
fn uncounted_bytes(path: &Path, counted: &mut HashSet<u64>) -> u64 {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => {
            let entries = files::list(path).unwrap_or_default();
            entries.iter().map(|entry| uncounted_bytes(entry, counted)).sum()
        }
        Ok(metadata) if inode(&metadata).is_none_or(|own| counted.insert(own)) => metadata.len(),
        _ => 0,
    }
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> Option<u64> {
    Some(std::os::unix::fs::MetadataExt::ino(metadata))
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> Option<u64> {
    None
}
