//! The lines of a text file.

use crate::columns::is_spreadsheet_error;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
    /// Whether a line break follows it.
    pub(super) ended: bool,
}

impl<'a> Line<'a> {
    /// The `raw` line with its break, unless it holds no more than delimiters.
    pub(super) fn filled(raw: &'a str, number: usize) -> Option<Self> {
        // Files that were joined keep their byte-order marks. Old Windows tools end a file with Ctrl-Z.
        let text =
            raw.trim_start_matches(['\u{feff}', ' ']).trim_end_matches(['\n', ' ', '\u{1a}']);
        // `""` is how pandas writes a lone missing value.
        let filled =
            text == "\"\"" || text.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c));
        filled.then_some(Self { number, text, ended: raw.ends_with('\n') })
    }
}

/// A crash can leave zeros in a file. This is what follows the last of them on a `raw` line.
///
/// Zeros at the end of a word are those of a C string, and cut nothing short.
pub(super) fn after_zeros(raw: &str) -> &str {
    raw.rsplit_once('\0').filter(|_| !ends_strings(raw)).map_or(raw, |(_, after)| after)
}

/// Whether a `raw` line has zeros only between a word and the end of its field.
fn ends_strings(raw: &str) -> bool {
    let pieces = Vec::from_iter(raw.split('\0').filter(|piece| !piece.is_empty()));
    let ends_word =
        |piece: &str| piece.chars().rev().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    let ends_field =
        |pair: &[&str]| ends_word(pair[0]) && pair[1].starts_with(['\n', ',', ';', '\t', '|', '"']);
    !raw.starts_with('\0') && !raw.ends_with('\0') && pieces.windows(2).all(ends_field)
}

/// The lines that hold more than delimiters.
pub(super) fn filled_lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.split_inclusive('\n').zip(1..);
    lines.filter_map(|(raw, number)| Line::filled(after_zeros(raw), number)).collect()
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    (line.starts_with(['#', '@', '%', '!']) || line.starts_with("//"))
        && !is_spreadsheet_error(line)
}
