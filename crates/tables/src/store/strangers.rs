//! Files in a result's folder that we did not write. They are never deleted.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::store::failure::{At, Failure};
use crate::store::files;
use crate::store::manifest::MANIFEST;

/// Moves to `current` all in the result `old` but its manifest and the files that are `ours`.
pub(crate) fn rescue(
    old: &Path,
    current: &Path,
    ours: &BTreeMap<String, String>,
) -> Result<(), Failure> {
    rescue_entries(old, old, current, ours)
}

fn rescue_entries(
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
            rescue_entries(root, &path, current, ours)?;
        } else if name == MANIFEST || (path.is_file() && is_ours(&path, ours.get(&name))) {
            continue;
        } else if path.is_file() && same_content(&path, &target) {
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
