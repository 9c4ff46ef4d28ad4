//! How a line is split into fields.

use crate::columns::{number, ungrouped};

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    Delimited(char),
    /// Runs of white space.
    Spaces,
    /// Rows such as `7 ( 0.1 , 0.2 )`, in which each part of a vector is a field.
    Vectors,
}

impl Dialect {
    pub(crate) const COMMAS: Self = Self::Delimited(',');

    /// The first delimiter that splits most of the `sample`'s lines of numbers cleanly.
    pub(crate) fn detect(sample: &[&str]) -> Self {
        let with_digits = sample.iter().filter(|line| line.contains(|c: char| c.is_ascii_digit()));
        let most = |holds: &dyn Fn(&str) -> bool| {
            2 * with_digits.clone().filter(|line| holds(line)).count() > with_digits.clone().count()
        };
        if most(&has_vector) {
            return Self::Vectors;
        }
        let fits = |dialect: &Self| {
            let clean = |line: &str| {
                let fields = dialect.fields(line);
                fields.len() > 1
                    && fields.iter().any(|field| number(field).is_some())
                    && !fields.iter().any(|field| dialect.holds_several_numbers(field))
            };
            let padded = *dialect == Self::Delimited('\t')
                && sample.iter().all(|line| line.contains("\t\t"));
            !padded && most(&clean)
        };
        ['\t', ';', '|', ','].map(Self::Delimited).into_iter().find(fits).unwrap_or(Self::Spaces)
    }

    /// Whether numbers lie side by side in a field, as they do when a line is split at the wrong mark.
    fn holds_several_numbers(self, field: &str) -> bool {
        // `100 200` is one number only between semicolons, or with a space that does not break.
        let may_be_grouped =
            self == Self::Delimited(';') || field.contains(['.', ',']) || !field.is_ascii();
        field.contains(char::is_whitespace)
            && !(may_be_grouped && ungrouped(field).is_some())
            && !field.starts_with(OPENING)
            && Self::Vectors.fields(field).iter().all(|part| number(part).is_some())
    }

    pub(crate) fn fields(self, line: &str) -> Vec<&str> {
        let mut fields = Vec::new();
        self.split(line, &mut fields);
        fields
    }

    /// Fills `fields`, trimmed and without their quotes. A comment after the last is left out.
    pub(crate) fn split<'a>(self, line: &'a str, fields: &mut Vec<&'a str>) {
        let commented = line.find('#').filter(|&at| {
            line[..at].ends_with([' ', '\t'])
                && line[at + 1..].starts_with(' ')
                && !line.contains('"')
        });
        let mut quoted = false;
        let delimits = |c: char| {
            quoted ^= c == '"';
            !quoted
                && match self {
                    Self::Delimited(mark) => c == mark,
                    Self::Spaces => c.is_whitespace(),
                    Self::Vectors => {
                        separates_parts(c) || OPENING.contains(&c) || CLOSING.contains(&c)
                    }
                }
        };
        let pieces = line[..commented.unwrap_or(line.len())].split(delimits);
        let pieces = pieces.filter(|piece| matches!(self, Self::Delimited(_)) || !piece.is_empty());
        fields.clear();
        fields.extend(pieces.map(|piece| piece.trim().trim_matches(['"', '\0']).trim()));
    }

    /// Like `split`, and several times as fast, for a line of plain ASCII with no quote or comment.
    /// Returns whether the line was such a one.
    #[inline]
    pub(crate) fn split_plain<'a>(self, line: &'a str, fields: &mut Vec<&'a str>) -> bool {
        let mark = match self {
            Self::Delimited(mark) => Some(mark as u8),
            Self::Spaces => None,
            Self::Vectors => return false,
        };
        fields.clear();
        let mut start = 0;
        for (at, &byte) in line.as_bytes().iter().enumerate() {
            match byte {
                b'-'..=b'9' => {}
                b' ' | b'\t' if mark.is_none() => {
                    fields.extend((at > start).then(|| &line[start..at]));
                    start = at + 1;
                }
                _ if Some(byte) == mark => {
                    fields.push(line[start..at].trim_ascii());
                    start = at + 1;
                }
                b' ' | b'+' | b':' | b'_' | b'A'..=b'Z' | b'a'..=b'z' => {}
                _ => return false,
            }
        }
        fields.extend((mark.is_some() || start < line.len()).then(|| line[start..].trim_ascii()));
        true
    }
}

fn separates_parts(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Whether the line has numbers in brackets, and no quotes that keep them in one field.
fn has_vector(line: &str) -> bool {
    let inside = line.split_once(OPENING).and_then(|(before, rest)| {
        let begins_field = before.is_empty() || before.ends_with(separates_parts);
        Some(rest.split_once(CLOSING).filter(|_| begins_field)?.0)
    });
    let parts = Dialect::Vectors.fields(inside.unwrap_or_default());
    // A spreadsheet writes −50 as `(50)`, and Colvars writes a vector of one part as `( 50 )`.
    let is_vector =
        parts.len() > 1 || (parts.len() == 1 && inside.is_some_and(|own| own.starts_with(' ')));
    !line.contains('"') && is_vector && parts.iter().all(|part| number(part).is_some())
}

/// Gives for each number or vector of a row how many fields it has, if it is a vector.
pub(crate) fn vector_sizes(row: &str) -> Vec<Option<usize>> {
    let mut sizes = Vec::new();
    for piece in row.split_inclusive(CLOSING) {
        let (numbers, vector) =
            piece.split_once(OPENING).map_or((piece, None), |(a, b)| (a, Some(b)));
        sizes.extend(Dialect::Vectors.fields(numbers).iter().map(|_| None));
        sizes.extend(vector.map(|parts| Some(Dialect::Vectors.fields(parts).len())));
    }
    sizes
}

/// The number of fields up to the last that is not empty.
#[inline]
pub(crate) fn filled(fields: &[&str]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}
