//! One column's cells: numbers in any usual spelling, and words.

use std::collections::HashMap;

/// A word is kept as a NaN that carries its place in the dictionary, so a cell is always 8 bytes.
const WORD: u64 = 0x7ff8 << 48;

#[derive(Clone, Default)]
pub(crate) struct Cells {
    pub(crate) values: Vec<f64>,
    words: Vec<String>,
    places: HashMap<String, u64>,
    pub(crate) points: Mark,
    pub(crate) commas: Mark,
}

/// The use of a decimal mark in a column.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    pub(crate) first_row: Option<usize>,
    /// Whether some use cannot be a separator of thousands.
    pub(crate) sure: bool,
}

/// Also with a decimal comma, a typographic minus, or Fortran's `1.0D+03` and `1.0+100`. NaN is a number here.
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

/// `1,234.5`, `1.234,5` or `1 234.5` without its separators of thousands, which a fraction makes certain.
pub(crate) fn ungrouped(text: &str) -> Option<String> {
    let (whole, fraction) = text.split_at(text.rfind(['.', ','])?);
    let separator = whole.chars().find(|&c| ",.'".contains(c) || c.is_whitespace())?;
    let grouped = whole.split(separator).skip(1).all(|group| group.len() == 3)
        && !fraction.starts_with(separator);
    grouped.then(|| whole.replace(separator, "") + fraction)
}

impl Mark {
    fn note(&mut self, text: &str, mark: char, row: usize) {
        if let (false, Some((whole, fraction))) = (self.sure, text.split_once(mark)) {
            let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
            let grouped = (1..=3).contains(&whole.len())
                && !whole.starts_with('0')
                && fraction.len() == 3
                && fraction.bytes().all(|byte| byte.is_ascii_digit());
            *self = Self { first_row: self.first_row.or(Some(row)), sure: !grouped };
        }
    }
}

impl Cells {
    pub(crate) fn push_text(&mut self, text: &str) {
        match number(text).filter(|number| number.is_finite()) {
            Some(number) => {
                let plain = ungrouped(text);
                let text = plain.as_deref().unwrap_or(text);
                self.points.note(text, '.', self.values.len());
                self.commas.note(text, ',', self.values.len());
                self.values.push(number);
            }
            None => self.push_word(text),
        }
    }

    pub(crate) fn push_number(&mut self, number: f64) {
        if number.is_finite() {
            self.values.push(number)
        } else {
            self.push_word(&number.to_string())
        }
    }

    pub(crate) fn push_word(&mut self, word: &str) {
        let place = self.places.get(word).copied().unwrap_or_else(|| {
            self.places.insert(word.into(), self.words.len() as u64);
            self.words.push(word.into());
            self.words.len() as u64 - 1
        });
        self.values.push(f64::from_bits(WORD | place));
    }

    pub(crate) fn word(&self, row: usize) -> Option<&str> {
        let value = self.values[row];
        value.is_nan().then(|| self.words[(value.to_bits() & !WORD) as usize].as_str())
    }
}
