//! Columns from Parquet files that any program wrote, alone or as the parts of a folder.

use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Table, files};
use percent_encoding::percent_decode_str;

use super::{ReadRequest, room};
use crate::columns::{Cells, Heading, Places, SourceFile, by_numbers};
use crate::error::Problem;

/// No real partitioning is deeper, but a circle of links is.
const DEEPEST: usize = 8;

/// The parts in a `folder` and in the folders below it, in order.
pub fn parquet_parts(folder: &Path) -> Result<Vec<PathBuf>, Problem> {
    let mut parts = Vec::new();
    gather(folder, DEEPEST, &mut parts)?;
    parts.sort_by(|a, b| by_numbers(a, b));
    if parts.is_empty() {
        let cause = "this folder holds no Parquet files; to read other files, name each of them";
        return Err(Problem::new(cause).in_file(folder));
    }
    Ok(parts)
}

fn gather(folder: &Path, depth: usize, parts: &mut Vec<PathBuf>) -> Result<(), Problem> {
    let (mut own, mut folders) = (Vec::new(), Vec::new());
    for path in files::list(folder).map_err(Problem::new)? {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        // Spark and Dask keep their bookkeeping under such names.
        if name.starts_with(['.', '_']) {
        } else if path.is_dir() {
            folders.push((name.contains('='), path));
        } else if [".parquet", ".parq", ".pq"].iter().any(|end| name.ends_with(end)) {
            own.push(path);
        }
    }
    // Beside parts, only a folder such as `chain=3` belongs to the table.
    folders.retain(|(is_partition, _)| depth > 0 && (*is_partition || own.is_empty()));
    parts.extend(own);
    folders.iter().try_for_each(|(_, below)| gather(below, depth - 1, parts))
}

/// The keys and values that the folders `key=value` above a `part` give to all its rows.
fn partition(folder: &Path, part: &Path) -> Vec<(String, String)> {
    let folders = part.strip_prefix(folder).ok().and_then(Path::parent).into_iter().flatten();
    let pair = |name: &std::ffi::OsStr| {
        let (key, value) = name.to_str()?.split_once('=')?;
        let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { value };
        Some([key, value].map(|text| percent_decode_str(text).decode_utf8_lossy().into()).into())
    };
    folders.filter_map(pair).collect()
}

/// The rows of all the `parts` of the file or folder at `path`. Lists and decimals are left out.
pub(super) fn read(
    path: &Path,
    parts: impl IntoIterator<Item = Result<(PathBuf, Vec<u8>), Problem>>,
    request: &ReadRequest<'_>,
) -> Result<SourceFile, Problem> {
    let (mut columns, mut places) = (Vec::<(Heading, Cells)>::new(), Places::default());
    let mut wanted = Vec::new();
    for part in parts {
        let (part, bytes) = part?;
        let problem = |cause: &str| {
            Problem::new(format!("cannot be read as Parquet: {cause}")).in_file(&part)
        };
        // A small file may hold very many equal cells. Each is decoded, joined and converted.
        room::for_bytes(Table::cells_in(&bytes).saturating_mul(24))?;
        let table = Table::decode(bytes, None).map_err(|cause| problem(&cause))?;
        let mut constants = partition(path, &part);
        constants.retain(|(key, _)| !table.has(key));
        let names = Vec::from_iter(table.names().chain(constants.iter().map(|(key, _)| &**key)));
        if columns.is_empty() {
            let headings = Vec::from_iter(names.iter().map(|name| Heading::new(name)));
            wanted = (request.wanted)(&headings);
            columns.extend(headings.into_iter().map(|heading| (heading, Cells::default())));
        }
        if columns.len() != names.len() || !columns.iter().all(|own| names.contains(&&*own.0.text))
        {
            return Err(problem("its columns are not those of the other parts"));
        }
        let rows = table.rows().len();
        room::for_rows(places.rows() + rows, 2 * wanted.iter().filter(|&&wanted| wanted).count())?;
        for ((heading, cells), _) in columns.iter_mut().zip(&wanted).filter(|(_, wanted)| **wanted)
        {
            match constants.iter().find(|(key, _)| *key == heading.text) {
                Some((_, value)) => (0..rows).for_each(|_| cells.push_text(value, 0)),
                None => table.each_cell(&heading.text, &mut |cell| match cell {
                    Ok(number) => cells.push_number(number),
                    Err(word) => cells.push_word(word),
                }),
            }
        }
        places.append(&Places::counted(&part, rows), 0);
    }
    SourceFile::new(path, columns, places)
}
