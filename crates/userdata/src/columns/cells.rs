//! One column's cells: numbers in any usual spelling, and words.

use indexmap::IndexSet;

/// A word is kept as a NaN that carries its place in the dictionary, so a cell is always 8 bytes.
const WORD: u64 = 0x7ff8 << 48;

#[derive(Clone, Default)]
pub struct Cells {
    pub(crate) values: Vec<f64>,
    words: IndexSet<String>,
    pub(crate) points: Mark,
    pub(crate) commas: Mark,
}

/// The use of a decimal mark in a column.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    pub(crate) first_line: Option<usize>,
    /// Whether some use cannot be a separator of thousands.
    pub(crate) sure: bool,
}

/// Reads a number, also with a decimal comma, a typographic minus, or Fortran's `1.0D+03` and
/// `1.0+100`. NaN is a number here.
pub(crate) fn number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let text = ungrouped(text).unwrap_or_else(|| text.into());
        let mut plain = text.replace('\u{2212}', "-").replace(',', ".").replace(['D', 'd'], "e");
        if let [.., b'0'..=b'9', b'+' | b'-', _, _, _] = plain.as_bytes()
            && plain.contains('.')
        {
            plain.insert(plain.len() - 4, 'e');
        }
        plain.parse().ok()
    })
}

/// Reads a number, or `pi`, `-pi`, `2pi`, `2*pi` and `pi/2`.
pub(crate) fn number_with_pi(text: &str) -> Option<f64> {
    let text = text.to_lowercase().replace('π', "pi").replace(' ', "");
    let Some((before, after)) = text.split_once("pi") else { return number(&text) };
    let factor = match before.trim_end_matches('*') {
        "" | "+" => 1.0,
        "-" => -1.0,
        factor => number(factor)?,
    };
    let divisor = if after.is_empty() { 1.0 } else { number(after.strip_prefix('/')?)? };
    Some(factor * std::f64::consts::PI / divisor)
}

/// `1,234.5`, `1.234,5` or `1 234.5` without its separators of thousands, which a fraction makes certain.
///
/// Without a fraction, only a space or an apostrophe is certain.
pub(crate) fn ungrouped(text: &str) -> Option<String> {
    let (whole, fraction) = text.split_at(text.rfind(['.', ',']).unwrap_or(text.len()));
    let separator = whole.chars().find(|&c| ",.'".contains(c) || c.is_whitespace())?;
    let grouped = whole.split(separator).skip(1).all(|group| group.len() == 3)
        && !fraction.starts_with(separator)
        && (!fraction.is_empty()
            || whole.trim_start_matches(['-', '+']).find(separator) <= Some(3));
    grouped.then(|| whole.replace(separator, "") + fraction)
}

impl Mark {
    #[inline]
    fn note(&mut self, text: &str, mark: u8, line: usize) {
        if !self.sure
            && let Some(at) = text.bytes().position(|byte| byte == mark)
        {
            let (whole, fraction) = (&text[..at], &text[at + 1..]);
            let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
            let grouped = (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && fraction.len() == 3
                && fraction.bytes().all(|byte| byte.is_ascii_digit());
            *self = Self { first_line: self.first_line.or(Some(line)), sure: !grouped };
        }
    }

    fn append(&mut self, other: Self, lines: usize) {
        self.first_line = self.first_line.or(other.first_line.map(|line| lines + line));
        self.sure |= other.sure;
    }
}

impl Cells {
    pub(crate) fn constant(number: f64, rows: usize) -> Self {
        Self { values: vec![number; rows], ..Self::default() }
    }

    #[inline]
    pub(crate) fn push_text(&mut self, text: &str, line: usize) {
        // Most cells are plain numbers, which have no comma.
        if let Some(plain) = text.parse().ok().filter(|plain: &f64| plain.is_finite()) {
            self.points.note(text, b'.', line);
            return self.values.push(plain);
        }
        match self.note_marks(text, line) {
            Some(number) => self.values.push(number),
            None => self.push_word(text),
        }
    }

    /// Notes the decimal mark of a `text` that is a finite number, and gives that number.
    pub(crate) fn note_marks(&mut self, text: &str, line: usize) -> Option<f64> {
        let number = number(text).filter(|number| number.is_finite())?;
        let plain = ungrouped(text);
        let text = plain.as_deref().unwrap_or(text);
        self.points.note(text, b'.', line);
        self.commas.note(text, b',', line);
        Some(number)
    }

    /// Adds the `other` cells, whose lines were counted after so many `lines`.
    pub(crate) fn append(&mut self, other: Self, lines: usize) {
        self.points.append(other.points, lines);
        self.commas.append(other.commas, lines);
        if other.words.is_empty() {
            return self.values.extend(other.values);
        }
        for (row, &value) in other.values.iter().enumerate() {
            match other.word(row) {
                Some(word) => self.push_word(word),
                None => self.values.push(value),
            }
        }
    }

    #[inline]
    pub fn push_number(&mut self, number: f64) {
        if number.is_finite() {
            self.values.push(number)
        } else {
            self.push_word(&number.to_string())
        }
    }

    pub(crate) fn push_word(&mut self, word: &str) {
        let place = self.words.get_index_of(word);
        let place = place.unwrap_or_else(|| self.words.insert_full(word.into()).0);
        self.values.push(f64::from_bits(WORD | place as u64));
    }

    pub(crate) fn different_words(&self) -> usize {
        self.words.len()
    }

    pub(crate) fn word(&self, row: usize) -> Option<&str> {
        let value = self.values[row];
        value.is_nan().then(|| self.words[(value.to_bits() & !WORD) as usize].as_str())
    }
}

/// Whether a field is what programs write for a number that they do not have.
pub(crate) fn is_missing(field: &str) -> bool {
    let words = ["na", "n/a", "<na>", "null", "none", "missing", "-nan(ind)"];
    words.iter().any(|word| field.eq_ignore_ascii_case(word))
        || field.chars().all(|c| c == '*')
        || is_spreadsheet_error(field)
}

pub(crate) fn is_spreadsheet_error(text: &str) -> bool {
    let errors = ["#N/A", "#DIV/0!", "#NUM!", "#VALUE!", "#REF!", "#NAME?"];
    errors.iter().any(|error| text.starts_with(error))
}
