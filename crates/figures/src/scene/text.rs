//! Measures, wraps and places text.

use super::font::Font;
use super::markup::{self, Letter, Level};
use super::{Point, Shape};
use crate::Colour;

/// From the middle of a digit down to its baseline, in ems.
const HALF_DIGIT: f64 = 0.36;

#[derive(Clone)]
pub(crate) struct Text {
    letters: Vec<Letter>,
    size: f64,
    pub(super) bold: bool,
    pub(super) colour: Colour,
}

/// Letters of one size on one baseline, placed from the start of their text.
pub(super) struct Run {
    pub(super) content: String,
    pub(super) offset: Point,
    pub(super) size: f64,
    pub(super) width: f64,
}

impl Text {
    pub(crate) fn plain(text: &str, size: f64) -> Self {
        Self { letters: markup::plain(text), size, bold: false, colour: Colour::INK }
    }

    pub(crate) fn marked_up(text: &str, size: f64) -> Self {
        Self { letters: markup::marked_up(text), ..Self::plain("", size) }
    }

    pub(crate) fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    pub(crate) fn colour(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub(crate) fn line_height(&self) -> f64 {
        1.4 * self.size
    }

    pub(crate) fn width(&self) -> f64 {
        self.width_of(&self.letters)
    }

    pub(super) fn content(&self) -> String {
        self.letters.iter().map(|letter| letter.character).collect()
    }

    /// One line no wider than `width`: shrunk a little if need be, then cut in the middle, since
    /// the end often holds a unit or a factor.
    pub(crate) fn fitted(mut self, width: f64) -> Self {
        for letter in self.letters.iter_mut().filter(|letter| letter.character == '\n') {
            letter.character = ' ';
        }
        if self.width() > width {
            self.size *= (width / self.width()).max(0.7);
        }
        if self.width() > width + 1e-6 {
            let half = (width - self.size) / 2.0;
            let head = self.count_within(self.letters.iter(), half);
            let tail = self.letters.len() - self.count_within(self.letters.iter().rev(), half);
            self.letters
                .splice(head..tail.max(head), [Letter { character: '…', level: Level::BASE }]);
        }
        self
    }

    /// Lines no wider than `width`, broken at newlines, at spaces, or else inside a word.
    pub(crate) fn wrap(&self, width: f64) -> Vec<Self> {
        let mut lines = Vec::new();
        for mut rest in self.letters.split(|letter| letter.character == '\n') {
            while !rest.is_empty() {
                let fitting = self.count_within(rest.iter(), width).max(1);
                let space = rest
                    .get(..=fitting)
                    .and_then(|line| line.iter().rposition(|letter| letter.character == ' '));
                let end = space.unwrap_or(fitting);
                lines.push(Self { letters: rest[..end].to_vec(), ..*self });
                rest = &rest[end + usize::from(space.is_some())..];
            }
        }
        lines
    }

    pub(crate) fn starting_at(self, left: f64, middle: f64) -> Shape {
        let start = Point::new(left, middle + HALF_DIGIT * self.size);
        Shape::Text { text: self, start, upward: false }
    }

    pub(crate) fn ending_at(self, right: f64, middle: f64) -> Shape {
        let left = right - self.width();
        self.starting_at(left, middle)
    }

    pub(crate) fn centred_at(self, x: f64, y: f64) -> Shape {
        let left = x - self.width() / 2.0;
        self.starting_at(left, y)
    }

    pub(crate) fn upward_at(self, x: f64, y: f64) -> Shape {
        let start = Point::new(x + HALF_DIGIT * self.size, y + self.width() / 2.0);
        Shape::Text { text: self, start, upward: true }
    }

    pub(super) fn runs(&self) -> Vec<Run> {
        let mut x = 0.0;
        let runs = self.letters.chunk_by(|a, b| a.level == b.level).map(|letters| {
            let run = Run {
                content: letters.iter().map(|letter| letter.character).collect(),
                offset: Point::new(x, -letters[0].level.rise * self.size),
                size: letters[0].level.scale * self.size,
                width: self.width_of(letters),
            };
            x += run.width;
            run
        });
        runs.collect()
    }

    fn advance(&self, letter: &Letter) -> f64 {
        Font::get(self.bold).advance(letter.character) * letter.level.scale * self.size
    }

    fn width_of(&self, letters: &[Letter]) -> f64 {
        letters.iter().map(|letter| self.advance(letter)).sum()
    }

    fn count_within<'a>(&self, letters: impl Iterator<Item = &'a Letter>, mut room: f64) -> usize {
        let fitting = letters.take_while(|letter| {
            room -= self.advance(letter);
            room >= 0.0
        });
        fitting.count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_every_letter_within_the_width() {
        let source = format!("some short words {} and\nmore", "long".repeat(30));
        let lines = Text::plain(&source, 10.0).wrap(80.0);
        assert!(lines.iter().all(|line| line.width() <= 80.0));
        let joined: String = lines.iter().map(Text::content).collect();
        assert_eq!(joined.replace(' ', ""), source.replace([' ', '\n'], ""));
    }

    #[test]
    fn fitted_text_keeps_both_ends_within_the_width() {
        let text = Text::plain(&format!("E{}(kJ)", "-".repeat(200)), 10.0).fitted(80.0);
        assert!(text.width() <= 80.0);
        assert!(text.content().starts_with('E') && text.content().ends_with("(kJ)"));
    }
}
