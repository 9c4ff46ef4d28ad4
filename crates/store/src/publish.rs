//! Putting a new result in the place of the old one, all at once.
//!
//! A draft is assembled in `.work/<stage>/draft`, renamed to `swap` when whole, and exchanged with
//! the stage's folder. From `swap`, files that we wrote are deleted and all others are moved back.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::draft::Draft;
use crate::failure::{At, Failure};
use crate::files;
use crate::manifest::{MANIFEST, Manifest};
use crate::store::Store;
use crate::stored::Stored;

impl Store {
    /// A new result of `stage`, which is to replace any that it has.
    pub fn draft(&self, stage: &str) -> Draft {
        Draft::new(Some(self.work(stage).join("draft")), self.result(stage).ok().flatten())
    }

    pub fn publish(&self, stage: &str, manifest: Manifest) -> Result<Stored, Failure> {
        let (work, folder) = (self.work(stage), self.folder.join(stage));
        let (draft, swap) = (work.join("draft"), work.join("swap"));
        files::write_json(&draft.join(MANIFEST), &manifest)?;
        if folder.exists() {
            fs::rename(&draft, &swap).at(&swap)?;
            exchange(&swap, &folder, &work.join("retired"))?;
        } else {
            fs::rename(&draft, &folder).at(&folder)?;
        }
        self.recover(stage)?;
        // Work under other settings stays, in case those come back.
        for case in manifest.cases.values().filter(|case| !case.key.is_empty()) {
            files::remove_folder(&self.case_folder(stage, &case.key))?;
        }
        let _ = fs::remove_dir(&work);
        Ok(Stored { folder, manifest, summaries_only: self.summaries_only })
    }

    /// Completes a publication that was cut short, and drops any unfinished draft.
    pub fn recover(&self, stage: &str) -> Result<(), Failure> {
        let (work, folder) = (self.work(stage), self.folder.join(stage));
        for leftover in
            [work.join("swap"), work.join("retired")].iter().filter(|path| path.exists())
        {
            if folder.exists() {
                retire(leftover, &folder)?;
            } else {
                fs::rename(leftover, &folder).at(&folder)?;
            }
        }
        files::remove_folder(&work.join("draft"))
    }
}

/// One atomic step where the system has it, and two renames elsewhere.
fn exchange(new: &Path, current: &Path, retired: &Path) -> Result<(), Failure> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, new, CWD, current, RenameFlags::EXCHANGE).is_ok() {
            return Ok(());
        }
    }
    fs::rename(current, retired).and_then(|()| fs::rename(new, current)).at(current)
}

/// Deletes what the `old` result's manifest lists, and moves everything else to `current`.
fn retire(old: &Path, current: &Path) -> Result<(), Failure> {
    let manifest = Manifest::read(old);
    if manifest.is_err() {
        files::keep(&old.join(MANIFEST), current.join(MANIFEST))?;
    }
    let ours = manifest.ok().flatten().map(|manifest| manifest.files).unwrap_or_default();
    retire_entries(old, old, current, &ours)?;
    files::remove_folder(old)
}

fn retire_entries(
    root: &Path,
    folder: &Path,
    current: &Path,
    ours: &BTreeMap<String, String>,
) -> Result<(), Failure> {
    for path in files::list(folder)? {
        let relative = path.strip_prefix(root).expect("the walk stays under its root");
        let name = relative.to_string_lossy().replace('\\', "/");
        let mut target = current.join(relative);
        let holds_ours = || ours.keys().any(|own| Path::new(own).starts_with(relative));
        if path.is_dir() && !path.is_symlink() && (target.is_dir() || holds_ours()) {
            retire_entries(root, &path, current, ours)?;
        } else if name == MANIFEST {
            // It goes last: until then it tells a later run which files are ours.
        } else if path.is_file()
            && (is_ours(&path, ours.get(&name)) || same_content(&path, &target))
        {
            fs::remove_file(&path).at(&path)?;
        } else {
            // A stranger inside a folder of parts would be read as part of the table.
            if name.contains(".parquet/") {
                target = current.join("kept").join(relative);
            }
            files::keep(&path, target)?;
        }
    }
    Ok(())
}

/// A table or a checkpoint that has changed is damaged; a figure or a text has been edited.
fn is_ours(path: &Path, hash: Option<&String>) -> bool {
    let is_data = path
        .extension()
        .is_some_and(|end| ["parquet", "cbor", "dcd"].iter().any(|data| end == *data));
    hash.is_some_and(|hash| is_data || files::hash_of_file(path).is_ok_and(|found| found == *hash))
}

fn same_content(first: &Path, second: &Path) -> bool {
    second.is_file()
        && matches!((fs::read(first), fs::read(second)), (Ok(first), Ok(second)) if first == second)
}
