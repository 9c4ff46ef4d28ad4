//! Putting a new result in the place of the old one, all at once.
//!
//! A draft is assembled in `.work/<stage>/draft`, renamed to `swap` when whole, and exchanged with
//! the stage's folder. From `swap`, the user's files are moved back. What is left is set aside if it
//! drew random numbers, and deleted if it can be made again from its inputs.

use std::fs;
use std::path::Path;

use crate::store::draft::Draft;
use crate::store::failure::{At, Failure};
use crate::store::folder::Store;
use crate::store::manifest::{MANIFEST, Manifest};
use crate::store::stored::Stored;
use crate::store::{files, strangers};

impl Store {
    /// A new result of `stage`, which is to replace any that it has.
    pub fn draft(&self, stage: &str) -> Draft {
        Draft::new(Some(self.work(stage).join("draft")), self.result(stage).ok().flatten())
    }

    pub fn publish(&self, stage: &str, manifest: Manifest) -> Result<Stored, Failure> {
        let folder = self.work(stage).join("draft");
        files::write_json(&folder.join(MANIFEST), &manifest)?;
        self.put_in_place(stage, Stored { folder, manifest, summaries_only: self.summaries_only })
    }

    /// Makes a whole result, from a draft or from those set aside, the one of its `stage`.
    pub fn put_in_place(&self, stage: &str, new: Stored) -> Result<Stored, Failure> {
        let (work, folder) = (self.work(stage), self.folder.join(stage));
        let swap = work.join("swap");
        if folder.exists() {
            files::create_parent(&swap)?;
            fs::rename(&new.folder, &swap).at(&swap)?;
            exchange(&swap, &folder, &work.join("retired"))?;
        } else {
            fs::rename(&new.folder, &folder).at(&folder)?;
        }
        self.recover(stage)?;
        Ok(Stored { folder, ..new })
    }

    /// Completes a publication that was cut short, and drops any unfinished draft.
    pub fn recover(&self, stage: &str) -> Result<(), Failure> {
        let (work, folder) = (self.work(stage), self.folder.join(stage));
        for leftover in
            [work.join("swap"), work.join("retired")].iter().filter(|path| path.exists())
        {
            if folder.exists() {
                self.retire(stage, leftover, &folder)?;
            } else {
                fs::rename(leftover, &folder).at(&folder)?;
            }
        }
        files::remove_folder(&work.join("draft"))?;
        // It goes only if it is empty.
        let _ = fs::remove_dir(&work);
        Ok(())
    }

    fn retire(&self, stage: &str, old: &Path, current: &Path) -> Result<(), Failure> {
        let manifest = Manifest::read(old);
        if manifest.is_err() {
            files::keep(&old.join(MANIFEST), current.join(MANIFEST))?;
        }
        let Some(manifest) = manifest.ok().flatten() else {
            strangers::rescue(old, current, &Default::default())?;
            return files::remove_folder(old);
        };
        strangers::rescue(old, current, &manifest.files)?;
        let is_same = |new: Manifest| (&new.key, &new.files) == (&manifest.key, &manifest.files);
        if manifest.recipe.is_random()
            && !Manifest::read(current).ok().flatten().is_some_and(is_same)
        {
            return self.put_aside(stage, old, &manifest.key);
        }
        // Under the draft's name, whatever a kill leaves of it is known to be ours.
        let draft = old.with_file_name("draft");
        files::remove_folder(&draft)?;
        fs::rename(old, &draft).at(old)
    }
}

/// Swaps the folders in one atomic step where the system has it, and by two renames elsewhere.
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
