//! Names in the order of the numbers within them, so that `part-2` comes before `part-10`.

use std::cmp::Ordering;
use std::path::Path;

/// A name's stretches of digits and of other characters, in turn.
fn pieces(name: &[u8]) -> impl Iterator<Item = &[u8]> {
    name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
}

/// Of two numbers without leading zeros, the longer is the larger. Words have the length 0.
fn rank(piece: &[u8]) -> (usize, &[u8]) {
    let digits = &piece[piece.iter().take_while(|&&digit| digit == b'0').count()..];
    if piece[0].is_ascii_digit() { (1 + digits.len(), digits) } else { (0, piece) }
}

pub fn by_numbers(a: &Path, b: &Path) -> Ordering {
    let [a, b] = [a, b].map(|path| path.as_os_str().as_encoded_bytes());
    pieces(a).map(rank).cmp(pieces(b).map(rank)).then(a.cmp(b))
}

/// Whether the names differ only in their numbers, and those in length, so that a shell misorders them.
pub(crate) fn is_unpadded_series(paths: &[&Path]) -> bool {
    let names = Vec::from_iter(paths.iter().map(|path| path.as_os_str().as_encoded_bytes()));
    let words = |name| pieces(name).filter(|piece| !piece[0].is_ascii_digit());
    names.iter().all(|name| words(name).eq(words(names[0])))
        && names.iter().any(|name| name.len() != names[0].len())
}
