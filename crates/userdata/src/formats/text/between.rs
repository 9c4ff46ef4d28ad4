//! The lines that stand between rows: comments, headers that a restart repeats, and messages.

use super::dialect::Dialect;
use super::header;
use super::layout::TextLayout;
use super::line::is_comment;
use crate::columns::{Heading, is_missing, number};

/// So many first characters tell a header's line, which may go on with a date.
const HEADER_START: usize = 12;
/// A message has words of so many letters.
const SHORTEST_WORD: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A row, which may be damaged.
    Row,
    /// A comment that means nothing to us.
    Remark,
    /// A line of the file's header, once more.
    Header,
    OtherHeader,
    Message,
    /// A row that a kill cut short, on whose line the next run went on with its header.
    CutByHeader,
    /// The `&` that ends a set in Grace.
    EndOfSet,
}

/// Tells rows from other lines.
pub(super) struct Judge<'a> {
    pub(super) layout: &'a TextLayout,
    /// The lines above the rows.
    pub(super) above: Vec<&'a str>,
    /// The names as the header's line has them, in which a vector has just one.
    written: Vec<String>,
}

/// Whether a field is a number, a missing one or a damaged one.
fn is_cell(field: &str) -> bool {
    let begins_as_number =
        field.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit());
    let is_prose = field.contains(|c: char| c.is_whitespace() || ":%/".contains(c));
    number(field).is_some() || is_missing(field) || (begins_as_number && !is_prose)
}

fn words(fields: &[&str]) -> usize {
    let text = fields.iter().filter(|field| !is_cell(field));
    let words = text.flat_map(|field| field.split(|c: char| !c.is_alphabetic()));
    words.filter(|word| word.chars().count() >= SHORTEST_WORD).count()
}

impl<'a> Judge<'a> {
    pub(super) fn new(layout: &'a TextLayout, above: Vec<&'a str>) -> Self {
        let written = match &layout.header {
            Some(header) if layout.dialect == Dialect::Vectors => {
                let line = above.get(header.place).copied().unwrap_or_default();
                header::names(line, layout.dialect).unwrap_or_default()
            }
            Some(header) => header.names.clone(),
            None => Vec::new(),
        };
        Self { layout, above, written }
    }

    /// The role of a `line` that has these `fields`.
    pub(super) fn role(&self, line: &str, fields: &[&str]) -> Role {
        let TextLayout { numeric, .. } = self.layout;
        let holds_number = |&at: &usize| fields.get(at).is_some_and(|own| number(own).is_some());
        if !is_comment(line) && self.layout.fits(fields) && numeric.iter().all(holds_number) {
            Role::Row
        } else if self.above.iter().any(|known| known.eq_ignore_ascii_case(line)) {
            Role::Header
        } else if self.is_cut_by_header(line) {
            Role::CutByHeader
        } else if self.renames(line) {
            Role::OtherHeader
        } else if is_comment(line) {
            if self.header_within(line) == Some(0) { Role::Header } else { Role::Remark }
        } else if line == "&" {
            Role::EndOfSet
        } else if self.is_message(line, fields) {
            Role::Message
        } else {
            Role::Row
        }
    }

    fn is_cut_by_header(&self, line: &str) -> bool {
        let row =
            self.header_within(line).filter(|_| !is_comment(line)).map_or("", |at| &line[..at]);
        let fields = self.layout.dialect.fields(row);
        !row.is_empty() && fields.get(self.layout.numeric[0]).is_some_and(|field| is_cell(field))
    }

    /// Where the file's first line, or its line of names, begins again within a `line`.
    fn header_within(&self, line: &str) -> Option<usize> {
        let names = self.layout.header.as_ref().and_then(|header| self.above.get(header.place));
        let place = |known: &&str| match known.len() > HEADER_START {
            true => line.find(&known[..known.floor_char_boundary(HEADER_START)]),
            false => line.strip_suffix(known).map(str::len),
        };
        self.above.first().into_iter().chain(names).filter_map(place).min()
    }

    /// Whether a line is a header that names other columns, or the same in another order.
    fn renames(&self, line: &str) -> bool {
        let (TextLayout { dialect, header, width, .. }, known) = (self.layout, &self.written);
        if let Some((column, name)) = header::legend(line) {
            return header.is_some() && known.get(column).is_none_or(|known| known != name);
        }
        if let Some(names) = header::plumed_fields(line) {
            return header.is_some() && names != *known;
        }
        let Some(names) = header::names(line, *dialect).filter(|names| names != known) else {
            return false;
        };
        let shared = names.iter().filter(|name| known.contains(name)).count();
        if is_comment(line) {
            let alike = names.len() == known.len() && 2 * shared >= known.len().max(2);
            return header.is_some() && (alike || line.starts_with("#\""));
        }
        let is_list = matches!(dialect, Dialect::Delimited(_))
            && !line.contains(", ")
            && !line.starts_with(|c: char| c.is_ascii_digit());
        let counts = names.first().is_some_and(|name| Heading::new(name).is_counter());
        let as_wide = names.len() == *width || names.len() == known.len();
        as_wide
            && names.len() > 1
            && !names.iter().all(|name| is_missing(name))
            && (shared > 0 || counts || is_list)
    }

    /// A line that begins as a row does is no message, so that damage is never passed over.
    fn is_message(&self, line: &str, fields: &[&str]) -> bool {
        let TextLayout { dialect, numeric, .. } = self.layout;
        let own = Vec::from_iter(numeric.iter().filter_map(|&at| fields.get(at).copied()));
        let begins_as_row = own.first().is_some_and(|field| is_cell(field));
        let spaced = !matches!(dialect, Dialect::Delimited(_));
        if !self.layout.fits(fields) {
            return match own[..] {
                // This is a line such as `100 steps done`.
                [_, second, ..] if begins_as_row => spaced && !is_cell(second) && words(fields) > 1,
                _ if begins_as_row => false,
                _ => words(fields) > 0 || !line.contains(|c: char| c.is_ascii_digit()),
            };
        }
        let [first, rest @ ..] = &own[..] else { return false };
        // These are lines such as `Energy: -50.1` and `acceptance 0.43`.
        let is_label = first.ends_with([':', '=']) || !first.contains(|c: char| c.is_ascii_digit());
        let more_words = rest.is_empty() || words(rest) > 0;
        !begins_as_row && words(fields) > 0 && (more_words || (spaced && is_label))
    }
}
