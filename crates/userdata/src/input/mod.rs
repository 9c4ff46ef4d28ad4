//! From a file as someone saved it to plain text.

mod packing;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;

pub(crate) use self::packing::Unpacking;
use crate::error::Problem;

const ZERO_BYTE: &str = "this is not a text file: it holds a zero byte, \
    as UTF-16 without a byte-order mark does; save it as UTF-8";

fn unreadable(path: &Path, error: &std::io::Error) -> Problem {
    Problem::new(format!("cannot read {}: {error}", path.display()))
}

fn too_large(path: &Path, limit: u64) -> Problem {
    Problem::new(format!("{} is larger than the limit of {} MiB", path.display(), limit >> 20))
}

/// The file and its length, unless that passes the `limit`. A pipe has the length 0.
pub fn open_file(path: &Path, limit: u64) -> Result<(File, u64), Problem> {
    let file = File::open(path).map_err(|error| unreadable(path, &error))?;
    let length = file.metadata().map_err(|error| unreadable(path, &error))?.len();
    if length > limit { Err(too_large(path, limit)) } else { Ok((file, length)) }
}

/// The file's bytes, unless there are more than `limit`.
pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Problem> {
    let (file, mut bytes) = (open_file(path, limit)?.0, Vec::new());
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > limit { Err(too_large(path, limit)) } else { Ok(bytes) }
}

/// The `stream` as UTF-8, if a byte-order mark says that it is UTF-16. The mark is dropped.
fn transcoded(stream: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(stream)
}

/// UTF-8 as a text, with `\n` for every line break.
///
/// Other bytes become U+FFFD, so that a comment in a legacy code page does no harm.
pub(crate) fn text(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// The text of a whole file in UTF-8, or in UTF-16 with its byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String, Problem> {
    let mut plain = Vec::new();
    transcoded(bytes).read_to_end(&mut plain).map_err(Problem::new)?;
    let text = text(plain);
    // Ctrl-Z is the end-of-file mark of old Windows tools, and zeros may pad a file.
    let text = text.trim_end_matches(['\u{1a}', '\0']);
    match text.lines().position(|line| line.contains('\0')) {
        Some(line) => Err(Problem::new(ZERO_BYTE).on_line(line + 1)),
        None => Ok(text.into()),
    }
}

/// Like [`decode`], for a file that may be compressed.
pub fn unpacked_text(bytes: &[u8], limit: u64) -> Result<String, Problem> {
    let mut plain = Vec::new();
    Unpacking::new(bytes, limit)?.read_into(&mut plain, u64::MAX)?;
    decode(&plain)
}
