//! From a path to its columns, whatever the format.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::content::{self, Content};
use super::request::Request;
use super::{foreign, logs, npy, parquet};
use crate::{Problem, SourceFile, decode, limits, open_file, read_file};

const PARQUET: &[u8] = b"PAR1";
/// A format is known by so many first bytes,
const START: usize = 1 << 10;
/// and a log by so many.
const HEAD: usize = 1 << 20;
/// Progress is told each time so many bytes have been read.
const BETWEEN_REPORTS: u64 = 8 << 20;

/// A file of this `length` that tells how far it has been read.
struct Reporting<'a, R> {
    file: R,
    done: u64,
    length: u64,
    request: &'a Request<'a>,
}

impl<R: Read> Read for Reporting<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (before, count) = (self.done, self.file.read(buffer)?);
        self.done += count as u64;
        if self.done / BETWEEN_REPORTS > before / BETWEEN_REPORTS && self.done <= self.length {
            (self.request.progress)(self.done, self.length);
        }
        Ok(count)
    }
}

/// Reads a file, a folder of Parquet parts, or standard input for `-`.
///
/// It gives one file; or two, if two of OpenMM's reporters wrote to it.
pub(crate) fn path(path: &Path, request: &Request<'_>) -> Result<Vec<SourceFile>, Problem> {
    let sources = || {
        if path.is_dir() {
            let parts = parquet::parts(path)?;
            let part = |(part, done): (&PathBuf, u64)| {
                let bytes = read_file(part, limits::DATA_BYTES)?;
                (request.progress)(done, parts.len() as u64);
                Ok((part.clone(), bytes))
            };
            return Ok(vec![parquet::read(path, parts.iter().zip(1..).map(part), request)?]);
        }
        if path == Path::new("-") {
            return of_content(shown(path), Content::new(io::stdin().lock())?, request);
        }
        let (file, length) = open_file(path, limits::DATA_BYTES)?;
        of_content(path, Content::new(Reporting { file, done: 0, length, request })?, request)
    };
    sources().map_err(|problem: Problem| problem.in_file(shown(path)))
}

fn of_content(
    path: &Path,
    mut content: Content<'_>,
    request: &Request<'_>,
) -> Result<Vec<SourceFile>, Problem> {
    let start = content.ahead(START)?;
    if start.starts_with(PARQUET) {
        return Ok(vec![parquet::read(path, [Ok((path.into(), content.whole(1)?))], request)?]);
    }
    if start.starts_with(npy::MAGIC) {
        return Ok(vec![npy::read(path, &content.whole(1)?, request)?]);
    }
    foreign::check_binary(start)?;
    // Binary files and wider encodings have zeros near their start.
    if start.contains(&0) && decode(start).lines().next().is_some_and(|line| line.contains('\0')) {
        let cause =
            "this is a binary file of an unknown format; save its columns as CSV, .npy or Parquet";
        return Err(Problem::new(cause));
    }
    if start.iter().take(4).any(|&byte| byte == 0)
        || start.starts_with(b"\xff\xfe")
        || start.starts_with(b"\xfe\xff")
    {
        content = decode(&content.whole(3)?).into();
    }
    let head = content::text(content.ahead(HEAD)?.into());
    foreign::check_text(&head)?;
    match logs::reader(&head) {
        Some(reader) => reader(path, content, request),
        None => logs::no_log(path, content, request),
    }
}

/// What messages call the file.
pub(crate) fn shown(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("standard input") } else { path }
}
