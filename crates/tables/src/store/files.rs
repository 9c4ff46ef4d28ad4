//! Writing and reading single files safely.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use crate::store::failure::{At, Failure};

pub(crate) const CHANGED: &str = "its content is not what was written";

pub fn hash(bytes: &[u8]) -> String {
    blake3::hash(bytes).to_string()
}

pub fn hash_of_file(path: &Path) -> io::Result<String> {
    Ok(blake3::Hasher::new().update_reader(File::open(path)?)?.finalize().to_string())
}

/// The hash of a value's content. JSON objects are sorted by key, so the order of keys is lost.
pub fn hash_of_value(value: &impl Serialize) -> String {
    hash(json(value).to_string().as_bytes())
}

pub fn json(value: &impl Serialize) -> serde_json::Value {
    serde_json::to_value(value).expect("settings and records have only text for keys")
}

/// Serialises a path even if it is not UTF-8.
pub fn lossy<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

pub fn create_parent(path: &Path) -> Result<(), Failure> {
    path.parent().map_or(Ok(()), |parent| fs::create_dir_all(parent).at(parent))
}

/// Writes aside, then renames: the file is either as it was, or whole and new.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    create_parent(path)?;
    let aside =
        path.with_file_name(format!(".{}.tmp", path.file_name().unwrap_or_default().display()));
    let written = File::create(&aside)
        .and_then(|mut file| file.write_all(bytes).and_then(|()| file.sync_data()))
        .and_then(|()| fs::rename(&aside, path));
    if written.is_err() {
        // On a full disk, give the room back.
        let _ = fs::remove_file(&aside);
    }
    written.at(path)
}

pub fn write_if_changed(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if fs::read(path).is_ok_and(|old| old == bytes) { Ok(()) } else { write(path, bytes) }
}

/// Moves a user's file to `target`, or beside it with the ending `.kept` if that name is taken.
pub fn keep(path: &Path, mut target: PathBuf) -> Result<(), Failure> {
    while target.symlink_metadata().is_ok() {
        target.as_mut_os_string().push(".kept");
    }
    create_parent(&target)?;
    fs::rename(path, &target).at(&target)
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<(), Failure> {
    write_if_changed(path, format!("{:#}\n", json(value)).as_bytes())
}

/// A JSON file whose key `format` is at most `latest`; `None` if there is no such file.
pub fn read_versioned<T: DeserializeOwned>(path: &Path, latest: u32) -> Result<Option<T>, Failure> {
    #[derive(Deserialize)]
    struct Versioned {
        format: u32,
    }

    let Some(bytes) = if_present(fs::read(path), path)? else { return Ok(None) };
    let damaged = |error| Failure::damaged(path, error);
    match serde_json::from_slice(&bytes).map_err(damaged)? {
        Versioned { format } if format > latest => {
            Err(Failure::TooNew { path: path.into(), format })
        }
        _ => serde_json::from_slice(&bytes).map(Some).map_err(damaged),
    }
}

pub fn read_checked(path: &Path, expected: &str) -> Result<Vec<u8>, Failure> {
    let bytes = fs::read(path).at(path)?;
    if hash(&bytes) == expected { Ok(bytes) } else { Err(Failure::damaged(path, CHANGED)) }
}

/// Gives `None` in place of the error that a file is missing.
pub fn if_present<T>(result: io::Result<T>, path: &Path) -> Result<Option<T>, Failure> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some).at(path),
    }
}

pub fn remove_folder(path: &Path) -> Result<(), Failure> {
    if_present(fs::remove_dir_all(path), path).map(drop)
}

/// The paths of the folder's entries, sorted; none if it is missing.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let entries = if_present(fs::read_dir(folder), folder)?.into_iter().flatten();
    let mut paths = entries
        .map(|entry| entry.map(|entry| entry.path()))
        .collect::<io::Result<Vec<_>>>()
        .at(folder)?;
    paths.sort();
    Ok(paths)
}

/// Like [`list`], without the entries whose names start with a dot.
pub fn visible(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let mut paths = list(folder)?;
    paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
    Ok(paths)
}
