//! `show`: one table, or the list of those in a folder.

use std::io::ErrorKind;
use std::path::Path;

use super::arguments::ShowOptions;
use super::outcome::{Status, Stop};
use super::writer::{TableFormat, Writer};
use super::{print, stored};
use crate::pipeline::Value;

const ROWS_ON_SCREEN: usize = 40;

pub(super) fn show(options: &ShowOptions, json: bool) -> Result<Status, Stop> {
    let format = match (options.csv, json) {
        (true, true) => return Err(Stop::bad_input("choose --csv or --json")),
        (true, false) => TableFormat::Csv,
        (false, true) => TableFormat::Json,
        (false, false) => TableFormat::Screen,
    };
    let path = stored::resolve(&options.path)?;
    if stored::is_table(&path) {
        let default = if format == TableFormat::Screen { ROWS_ON_SCREEN } else { usize::MAX };
        table(&path, format, options.rows.unwrap_or(default))
    } else {
        list(&path, format, options.rows.unwrap_or(usize::MAX))
    }
}

/// A closed pipe ends the command early, and is no error.
fn unwritten(error: std::io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop(Status::Done, String::new()),
        _ => Stop::at("standard output".as_ref())(error),
    }
}

fn table(path: &Path, format: TableFormat, limit: usize) -> Result<Status, Stop> {
    let mut parts = stored::parts(path)?.into_iter();
    let mut part =
        stored::read(&parts.next().ok_or_else(|| stored::bad(path, "it has no parts"))?)?;
    let owned = Vec::from_iter(part.names().map(String::from));
    let names = Vec::from_iter(owned.iter().map(String::as_str));
    let mut writer = Writer::start(format, &names).map_err(unwritten)?;
    loop {
        let mut rows = part.rows();
        for row in rows.by_ref().take(limit - writer.count) {
            writer.row(row.values()).map_err(unwritten)?;
        }
        let rows_left = rows.len();
        drop(rows);
        let Some(next) = (writer.count < limit).then(|| parts.next()).flatten() else {
            writer.finish(rows_left, parts.len()).map_err(unwritten)?;
            return Ok(Status::Done);
        };
        part = stored::read(&next)?;
        if !part.names().eq(&owned) {
            return Err(stored::bad(&next, "its columns differ from the first part's"));
        }
    }
}

/// A damaged table is named, and does not hide the others.
fn list(folder: &Path, format: TableFormat, limit: usize) -> Result<Status, Stop> {
    let tables = stored::tables_below(folder)?;
    if tables.is_empty() {
        return Err(stored::bad(folder, "there are no tables here"));
    }
    let mut writer =
        Writer::start(format, &["table", "rows", "parts", "columns"]).map_err(unwritten)?;
    let mut status = Status::Done;
    for path in tables.iter().take(limit) {
        match describe(path) {
            Ok(cells) => writer.row(cells.into_iter()).map_err(unwritten)?,
            Err(Stop(worse, cause)) => {
                print::err(&format!("error: {cause}"));
                status = worse;
            }
        }
    }
    writer.finish(tables.len().saturating_sub(limit), 0).map_err(unwritten)?;
    Ok(status)
}

/// Only the first part is read, so the rows of several are not counted.
fn describe(path: &Path) -> Result<[Value; 4], Stop> {
    let parts = stored::parts(path)?;
    let first = parts.first().map(|part| stored::read(part)).transpose()?.unwrap_or_default();
    let count = |known: bool, count: usize| if known { count.into() } else { f64::NAN.into() };
    Ok([
        path.display().to_string().into(),
        count(parts.len() <= 1, first.rows().len()),
        count(path.is_dir(), parts.len()),
        Vec::from_iter(first.names()).join(", ").into(),
    ])
}
