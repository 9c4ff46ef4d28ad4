//! Measures and wraps text.

use super::font;
use super::markup::{self, Letter};
use crate::description::Colour;

#[derive(Clone)]
pub(crate) struct Text {
    pub(super) letters: Vec<Letter>,
    pub(super) size: f64,
    pub(super) bold: bool,
    pub(super) colour: Colour,
}

impl Text {
    /// The distance from the middle of a digit down to its baseline, in ems.
    pub(super) const HALF_DIGIT: f64 = 0.36;
    /// Plotters takes the text's top and bottom to be so many ems from the middle of a digit.
    pub(crate) const HALF_HEIGHT: f64 = 0.4;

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
        markup::characters(&self.letters)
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

    fn advance(&self, letter: &Letter) -> f64 {
        font::advance(letter.character, self.bold) * letter.level.scale * self.size
    }

    pub(super) fn width_of(&self, letters: &[Letter]) -> f64 {
        letters.iter().map(|letter| self.advance(letter)).sum()
    }

    pub(super) fn count_within<'a>(
        &self,
        letters: impl Iterator<Item = &'a Letter>,
        mut room: f64,
    ) -> usize {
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
}
