//! From a path to its columns, whatever the format.

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use ladderlift_input::{Problem, decode, gunzipped, limits, read_file};
use ladderlift_store::files;

use super::cells::Cells;
use super::column::Column;
use super::heading::Heading;
use super::line::filled_lines;
use super::source::SourceFile;
use super::{columnar, text};

impl SourceFile {
    /// Of a file, of a folder of Parquet parts, or of standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Vec<Self>, Problem> {
        if path.is_dir() {
            let mut parts = files::list(path).map_err(Problem::new)?;
            parts.retain(|part| part.extension().is_some_and(|end| end == "parquet"));
            parts.sort();
            return Ok(vec![Self::of_parquet(
                path,
                parts.iter().map(|part| read_file(part, limits::DATA_BYTES)),
            )?]);
        }
        if path != Path::new("-") {
            return Self::parse(path, read_file(path, limits::DATA_BYTES)?);
        }
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(Problem::new)?;
        Self::parse(path, bytes)
    }

    /// One file; or two, if two of OpenMM's reporters wrote to the file.
    pub(crate) fn parse(path: &Path, bytes: Vec<u8>) -> Result<Vec<Self>, Problem> {
        let path = shown(path);
        let sources = || {
            let bytes = gunzipped(bytes, limits::DATA_BYTES)?;
            if bytes.starts_with(b"PAR1") {
                return Ok(vec![Self::of_parquet(path, [Ok(bytes)])?]);
            }
            let text = decode(&bytes);
            drop(bytes);
            if text.contains('\0') {
                return Err(Problem::new(
                    "this is neither text nor Parquet; save a spreadsheet as CSV",
                ));
            }
            let lines = filled_lines(&text);
            let streams = text::untangle(&lines)?.map_or(vec![lines], Vec::from);
            streams.iter().map(|lines| text::parse(path, lines)).collect()
        };
        sources().map_err(|problem: Problem| problem.in_file(path))
    }

    fn of_parquet(
        path: &Path,
        parts: impl IntoIterator<Item = Result<Vec<u8>, Problem>>,
    ) -> Result<Self, Problem> {
        let mut columns = Vec::new();
        for part in parts {
            columnar::append(part?, &mut columns)
                .map_err(|cause| Problem::new(format!("cannot be read as Parquet: {cause}")))?;
        }
        let lines: Arc<[usize]> =
            (1..=columns.first().map_or(0, |(_, cells)| cells.values.len())).collect();
        if lines.is_empty() {
            return Err(Problem::new("there are no rows"));
        }
        let column = |((name, cells), position): ((String, Cells), usize)| {
            let (heading, file, lines) = (Heading::new(&name), path.into(), lines.clone());
            Column { heading, position, cells, file, lines, is_text: false, ambiguity: None }
        };
        Ok(Self {
            columns: columns.into_iter().zip(1..).map(column).collect(),
            units: Vec::new(),
            warnings: Vec::new(),
        })
    }
}

/// What messages call the file.
pub(crate) fn shown(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("standard input") } else { path }
}
