//! Compressed files, known by their first bytes.

use std::io::{self, Cursor, Read};

use crate::error::Problem;

type Stream<'a> = Box<dyn Read + 'a>;
type Unpacker = for<'a> fn(Stream<'a>) -> io::Result<Stream<'a>>;

/// So many first bytes tell how a file is compressed.
const MARK: u64 = 6;

/// Each unpacker reads on through streams that were joined, as parallel compressors write them.
fn packing(start: &[u8]) -> Option<(&'static str, Unpacker)> {
    Some(match start {
        [0x1f, 0x8b, ..] => {
            ("gzip", |bytes| Ok(Box::new(flate2::read::MultiGzDecoder::new(bytes))))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => {
            ("bzip2", |bytes| Ok(Box::new(bzip2::read::MultiBzDecoder::new(bytes))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            ("xz", |bytes| Ok(Box::new(lzma_rust2::XzReader::new(io::BufReader::new(bytes), true))))
        }
        // The second is a skippable frame, with which `pzstd` begins.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => ("zstd", |bytes| {
            let mut decoder = zstd::Decoder::new(bytes)?;
            // This is the window of `zstd --long=31`.
            decoder.window_log_max(31)?;
            Ok(Box::new(decoder))
        }),
        _ => return None,
    })
}

/// A stream's bytes. As they are read, gzip, bzip2, xz and zstd are unpacked, and UTF-16 becomes UTF-8.
pub(crate) struct Unpacking<'a> {
    stream: Stream<'a>,
    packing: Option<&'static str>,
    given: u64,
    limit: u64,
}

impl<'a> Unpacking<'a> {
    /// Reading fails as soon as it has given more than `limit` bytes.
    pub(crate) fn new(mut stream: impl Read + 'a, limit: u64) -> Result<Self, Problem> {
        let mut start = Vec::new();
        let unreadable = |error| Problem::new(format!("cannot be read: {error}"));
        stream.by_ref().take(MARK).read_to_end(&mut start).map_err(unreadable)?;
        let packing = packing(&start);
        let mut stream: Stream<'a> = Box::new(Cursor::new(start).chain(stream));
        if let Some((_, unpacker)) = packing {
            stream = unpacker(stream).map_err(unreadable)?;
        }
        let stream = Box::new(super::transcoded(stream));
        Ok(Self { stream, packing: packing.map(|own| own.0), given: 0, limit })
    }

    /// Adds so many bytes to the `buffer`, or as many as are left.
    pub(crate) fn read_into(&mut self, buffer: &mut Vec<u8>, count: u64) -> Result<usize, Problem> {
        let count = count.min(self.limit + 1 - self.given);
        let read = self.stream.by_ref().take(count).read_to_end(buffer).map_err(|error| {
            let packing = self.packing.filter(|_| error.kind() != io::ErrorKind::OutOfMemory);
            Problem::new(match packing {
                Some(name) => format!("not a whole {name} file: {error}"),
                None => format!("cannot be read: {error}"),
            })
        })?;
        self.given += read as u64;
        if self.given > self.limit {
            let unpacked = if self.packing.is_some() { "unpacked, " } else { "" };
            let cause = format!("{unpacked}it passes the limit of {} MiB", self.limit >> 20);
            return Err(Problem::new(cause));
        }
        Ok(read)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_stops_at_the_limit() {
        let packed = flate2::read::GzEncoder::new(io::repeat(b'1'), flate2::Compression::fast());
        let (mut stream, mut plain) = (Unpacking::new(packed, 2 << 20).unwrap(), Vec::new());
        assert_eq!(stream.read_into(&mut plain, 2 << 20).unwrap(), 2 << 20);
        let problem = stream.read_into(&mut plain, u64::MAX).unwrap_err();
        assert_eq!(problem.to_string(), "unpacked, it passes the limit of 2 MiB");
    }
}
