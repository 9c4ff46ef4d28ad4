//! How a line is split into fields.

use super::cells::{number, ungrouped};

/// The delimiter; none for runs of white space.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dialect(pub(crate) Option<char>);

impl Dialect {
    pub(crate) const SPACES: Self = Self(None);
    pub(crate) const COMMAS: Self = Self(Some(','));

    /// The first delimiter that splits most of the `sample`'s lines of numbers cleanly.
    pub(crate) fn detect(sample: &[&str]) -> Self {
        let with_digits = sample.iter().filter(|line| line.contains(|c: char| c.is_ascii_digit()));
        let fits = |dialect: &Self| {
            let joined = |field: &&str| {
                field.contains(char::is_whitespace)
                    && ungrouped(field).is_none()
                    && field.split_whitespace().all(|part| number(part).is_some())
            };
            let clean = |line: &&&str| {
                let fields = dialect.fields(line);
                fields.len() > 1
                    && fields.iter().any(|field| number(field).is_some())
                    && !fields.iter().any(joined)
            };
            let padded = dialect.0 == Some('\t') && sample.iter().all(|line| line.contains("\t\t"));
            !padded && 2 * with_digits.clone().filter(clean).count() > with_digits.clone().count()
        };
        ['\t', ';', '|', ',']
            .map(|mark| Self(Some(mark)))
            .into_iter()
            .find(fits)
            .unwrap_or(Self::SPACES)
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
            !quoted && self.0.map_or(c.is_whitespace(), |mark| c == mark)
        };
        let pieces = line[..commented.unwrap_or(line.len())].split(delimits);
        let pieces = pieces.filter(|piece| self.0.is_some() || !piece.is_empty());
        fields.clear();
        fields.extend(pieces.map(|piece| piece.trim().trim_matches('"').trim()));
    }
}

/// The number of fields up to the last that is not empty.
pub(crate) fn filled(fields: &[&str]) -> usize {
    fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}
