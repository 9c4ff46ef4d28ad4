//! From a path to its columns, whatever the format.
//!
//! A new binary format is a file here and a line in [`of_content`]. A new program's log goes into `logs`.

mod content;
mod foreign;
mod logs;
mod npy;
mod parquet;
pub(crate) mod room;
mod text;

use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use self::content::Content;
pub use self::parquet::parquet_parts;
use crate::columns::{Heading, SourceFile};
use crate::error::Problem;
use crate::{input, limits};

const PARQUET: &[u8] = b"PAR1";
/// A format is known by so many first bytes,
const START: usize = 1 << 10;
/// and a log by so many.
const HEAD: usize = 1 << 20;
/// A shorter file is read in one go, and shows no bar.
const LONG_FILE: u64 = 8 << 20;

/// What is asked of a reader.
pub(crate) struct ReadRequest<'a> {
    /// Says of each heading whether the cells under it are needed.
    pub(crate) wanted: &'a (dyn Fn(&[Heading]) -> Vec<bool> + Sync),
    /// The runs of a log, counted from 1, if the user chose them.
    pub(crate) runs: Option<RangeInclusive<usize>>,
}

impl ReadRequest<'_> {
    pub(crate) const WHOLE: ReadRequest<'static> =
        ReadRequest { wanted: &|headings| vec![true; headings.len()], runs: None };
}

/// Reads a file, a folder of Parquet parts, or standard input for `-`.
///
/// It gives one file; or two, if two of OpenMM's reporters wrote to it.
pub(crate) fn read(
    path: &Path,
    request: &ReadRequest<'_>,
    shows_bar: bool,
) -> Result<Vec<SourceFile>, Problem> {
    if path.is_dir() {
        let parts = parquet_parts(path)?;
        let bar = bar(path, parts.len() as u64, shows_bar && parts.len() > 1);
        let part =
            |part: PathBuf| input::read_file(&part, limits::DATA_BYTES).map(|own| (part, own));
        return Ok(vec![parquet::read(path, bar.wrap_iter(parts.into_iter()).map(part), request)?]);
    }
    if path == Path::new("-") {
        return of_content(shown(path), Content::new(io::stdin().lock())?, request);
    }
    let (file, length) = input::open_file(path, limits::DATA_BYTES)?;
    let file = bar(path, length, shows_bar && length > LONG_FILE).wrap_read(file);
    of_content(path, Content::new(file)?, request)
}

/// A bar on standard error, if that is a terminal. It goes away once the file is read.
fn bar(path: &Path, length: u64, is_shown: bool) -> ProgressBar {
    let style = ProgressStyle::with_template("reading {msg} [{wide_bar}] {percent:>3}%");
    let bar = if is_shown { ProgressBar::new(length) } else { ProgressBar::hidden() };
    bar.with_style(style.expect("the template is valid").progress_chars("=> "))
        .with_message(path.to_string_lossy().replace(char::is_control, "\u{fffd}"))
        .with_finish(ProgressFinish::AndClear)
}

fn of_content(
    path: &Path,
    mut content: Content<'_>,
    request: &ReadRequest<'_>,
) -> Result<Vec<SourceFile>, Problem> {
    let start = content.ahead(START)?;
    if start.starts_with(PARQUET) {
        return Ok(vec![parquet::read(path, [Ok((path.into(), content.whole(1)?))], request)?]);
    }
    if start.starts_with(npy::MAGIC) {
        return Ok(vec![npy::read(path, &content.whole(1)?, request)?]);
    }
    foreign::check_binary(start)?;
    let head = input::text(content.ahead(HEAD)?.into());
    foreign::check_text(&head)?;
    logs::read(path, &head, content, request)
}

/// What messages call the file.
pub(crate) fn shown(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("standard input") } else { path }
}
