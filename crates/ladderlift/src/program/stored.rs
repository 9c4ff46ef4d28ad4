//! Finding and reading the tables on disk.

use std::panic;
use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Failure, Table, files};

use super::outcome::Stop;
use super::rows::printable;

pub(super) fn is_table(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("parquet"))
}

/// The table or the folder that the user means by `path`.
pub(super) fn resolve(path: &Path) -> Result<PathBuf, Stop> {
    let found = [path.into(), path.with_added_extension("parquet")]
        .into_iter()
        .find(|path: &PathBuf| path.is_dir() || is_table(path) && path.exists());
    found.ok_or_else(|| match path.metadata() {
        Ok(_) => bad(path, "expected a .parquet file or a folder"),
        Err(error) => bad(path, error),
    })
}

/// The files that hold a table's rows, in order.
pub(super) fn parts(table: &Path) -> Result<Vec<PathBuf>, Stop> {
    if !table.is_dir() {
        return Ok(vec![table.into()]);
    }
    Ok(visible(table)?.into_iter().filter(|path| is_table(path)).collect())
}

/// Links to folders are not followed, since they may lead in a circle.
pub(super) fn tables_below(folder: &Path) -> Result<Vec<PathBuf>, Stop> {
    let mut tables = Vec::new();
    for path in visible(folder)? {
        if is_table(&path) {
            tables.push(path);
        } else if path.is_dir() && !path.is_symlink() {
            tables.extend(tables_below(&path)?);
        }
    }
    Ok(tables)
}

/// The decoder panics on some kinds of damage. That comes back as an error, and needs no second message.
pub(super) fn read(file: &Path) -> Result<Table, Stop> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let read = Table::read(file);
    panic::set_hook(hook);
    read.map_err(unreadable)
}

pub(super) fn bad(path: &Path, cause: impl std::fmt::Display) -> Stop {
    Stop::bad_input(printable(&format!("{}: {cause}", path.display())))
}

fn visible(folder: &Path) -> Result<Vec<PathBuf>, Stop> {
    files::visible(folder).map_err(unreadable)
}

fn unreadable(failure: Failure) -> Stop {
    Stop::bad_input(printable(&failure.to_string()))
}
