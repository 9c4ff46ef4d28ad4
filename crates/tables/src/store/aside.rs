//! Results that a run has superseded. Each is whole, in `.aside/<stage>/<key>-<number>`.

use std::fs;
use std::path::{Path, PathBuf};

use crate::store::failure::{At, Failure};
use crate::store::files;
use crate::store::folder::{Store, short};
use crate::store::manifest::Manifest;
use crate::store::stored::Stored;

pub(crate) const ASIDE: &str = ".aside";

impl Store {
    fn aside(&self, stage: &str) -> PathBuf {
        self.folder.join(ASIDE).join(stage)
    }

    /// The folders of the stage's superseded results, the latest first.
    pub(crate) fn folders_aside(&self, stage: &str) -> Result<Vec<PathBuf>, Failure> {
        let mut folders = files::list(&self.aside(stage))?;
        folders.retain(|folder| number_of(folder).is_some());
        folders.sort_by_key(|folder| std::cmp::Reverse(number_of(folder)));
        Ok(folders)
    }

    /// The stage's superseded results whose manifests can be read, the latest first.
    pub fn set_aside(&self, stage: &str) -> Vec<Stored> {
        let open = |folder: PathBuf| {
            let manifest = Manifest::read(&folder).ok()??;
            Some(Stored { folder, manifest, summaries_only: self.summaries_only })
        };
        self.folders_aside(stage).unwrap_or_default().into_iter().filter_map(open).collect()
    }

    /// Moves the result in `folder`, which has this `key`, to the stage's superseded ones.
    pub(crate) fn put_aside(&self, stage: &str, folder: &Path, key: &str) -> Result<(), Failure> {
        let latest = self.folders_aside(stage)?.first().and_then(|folder| number_of(folder));
        let target = self.aside(stage).join(format!("{}-{}", short(key), latest.unwrap_or(0) + 1));
        files::create_parent(&target)?;
        fs::rename(folder, &target).at(&target)
    }
}

fn number_of(folder: &Path) -> Option<u64> {
    folder.file_name()?.to_str()?.rsplit_once('-')?.1.parse().ok()
}
