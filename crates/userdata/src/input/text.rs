//! From a file as someone saved it to plain text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::input::error::Problem;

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

/// UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and any line endings.
///
/// Other bytes become U+FFFD, so that a comment in a legacy code page does no harm.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>(),
        )
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| -> String {
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&four| char::from_u32(unit(four)).unwrap_or('\u{fffd}'))
            .collect()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // Ctrl-Z is the end-of-file mark of old Windows tools.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    text.replace("\r\n", "\n").replace('\r', "\n")
}
