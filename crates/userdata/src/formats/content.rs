//! A file's bytes as a stream, in blocks of whole lines, so that a long text is never in memory at once.

use std::io::Read;

use super::room;
use crate::error::Problem;
use crate::input::Unpacking;
use crate::limits;

/// A block holds about so many bytes, and the last up to twice as many.
const BLOCK: usize = 1 << 20;
/// A line that begins as a row does is sought within so many bytes.
const PROBE: usize = 1 << 12;
const LONGEST_LINE: usize = 4 << 20;

pub(super) struct Content<'a> {
    /// There is no stream once it has ended.
    stream: Option<Unpacking<'a>>,
    buffer: Vec<u8>,
    /// So many of the buffer's bytes have been given away.
    given: usize,
}

pub(super) struct Block {
    pub(super) bytes: Vec<u8>,
    pub(super) is_last: bool,
}

impl From<String> for Content<'_> {
    fn from(text: String) -> Self {
        Self { stream: None, buffer: text.into(), given: 0 }
    }
}

impl<'a> Content<'a> {
    pub(super) fn new(stream: impl Read + 'a) -> Result<Self, Problem> {
        let stream = Some(Unpacking::new(stream, limits::DATA_BYTES)?);
        Ok(Self { stream, buffer: Vec::new(), given: 0 })
    }

    /// The next `count` bytes, or all that are left. They stay in the stream.
    pub(super) fn ahead(&mut self, count: usize) -> Result<&[u8], Problem> {
        let lacking = count.saturating_sub(self.buffer.len() - self.given);
        if let Some(stream) = self.stream.as_mut().filter(|_| lacking > 0) {
            self.buffer.drain(..std::mem::take(&mut self.given));
            if stream.read_into(&mut self.buffer, lacking as u64)? < lacking {
                self.stream = None;
            }
        }
        let left = &self.buffer[self.given..];
        Ok(&left[..count.min(left.len())])
    }

    /// All the bytes, for a format that is read whole and takes so many `copies` of them.
    pub(super) fn whole(mut self, copies: usize) -> Result<Vec<u8>, Problem> {
        while self.stream.is_some() {
            let length = self.ahead(self.buffer.len() + 16 * BLOCK)?.len();
            room::for_bytes(copies * length)?;
        }
        Ok(self.buffer)
    }

    pub(super) fn block(&mut self) -> Result<Block, Problem> {
        let mut reach = 2 * BLOCK;
        let end = loop {
            let ahead = self.ahead(reach)?;
            if ahead.len() < reach {
                break ahead.len();
            }
            if let Some(end) = end_of_line(&ahead[BLOCK..]) {
                break BLOCK + end;
            }
            if reach > BLOCK + LONGEST_LINE {
                let cause = format!("a line passes the limit of {} MiB", LONGEST_LINE >> 20);
                return Err(Problem::new(cause));
            }
            reach += BLOCK;
        };
        let bytes = self.ahead(end)?.into();
        self.given += end;
        Ok(Block { bytes, is_last: self.ahead(1)?.is_empty() })
    }
}

/// The number of `bytes` up to an early line break, with it.
fn end_of_line(bytes: &[u8]) -> Option<usize> {
    // A row that is cut short is known by the header after it, so no block begins with one.
    let before_row = |pair: &[u8]| matches!(pair, [b'\n', b'0'..=b'9' | b' ' | b'-']);
    let breaks = |pair: &[u8]| pair[0] == b'\n' || (pair[0] == b'\r' && pair[1] != b'\n');
    let at = bytes[..PROBE].windows(2).position(before_row);
    Some(1 + at.or_else(|| bytes.windows(2).position(breaks))?)
}
