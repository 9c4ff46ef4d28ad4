//! The built-in typeface, DejaVu Sans. Lengths here are in ems.

use std::sync::LazyLock;
use ttf_parser::{Face, GlyphId, Rect};

pub(super) struct Font(pub(super) Face<'static>);

static REGULAR: LazyLock<Font> = LazyLock::new(|| Font::parse(dejavu::sans::regular()));
static BOLD: LazyLock<Font> = LazyLock::new(|| Font::parse(dejavu::sans::bold()));

impl Font {
    pub(super) fn get(bold: bool) -> &'static Self {
        if bold { &BOLD } else { &REGULAR }
    }

    fn parse(bytes: &'static [u8]) -> Self {
        Self(Face::parse(bytes, 0).expect("the built-in font is valid"))
    }

    /// The character's glyph, or an empty box if the font lacks it.
    pub(super) fn glyph(&self, character: char) -> GlyphId {
        self.0.glyph_index(character).unwrap_or_default()
    }

    /// The length of one unit of a glyph's outline.
    pub(super) fn unit(&self) -> f64 {
        1.0 / f64::from(self.0.units_per_em())
    }

    pub(super) fn advance(&self, character: char) -> f64 {
        f64::from(self.0.glyph_hor_advance(self.glyph(character)).unwrap_or(0)) * self.unit()
    }

    /// How far right and up a combining accent must move to sit centred over the letter before it.
    /// The font draws accents to suit a letter the size of "o". `None` for other characters.
    pub(super) fn accent_shift(&self, letter: char, accent: char) -> Option<(f64, f64)> {
        if !('\u{300}'..='\u{314}').contains(&accent) {
            return None;
        }
        let ink = |character| self.0.glyph_bounding_box(self.glyph(character));
        let middle = |ink: Rect| f64::from(ink.x_min + ink.x_max) / 2.0 * self.unit();
        let right = middle(ink(letter)?) - self.advance(letter) - middle(ink(accent)?);
        let up = f64::from((ink(letter)?.y_max - ink('o')?.y_max).max(0)) * self.unit();
        Some((right, up))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tilde_follows_the_width_and_height_of_its_letter() {
        let shift = |letter| Font::get(false).accent_shift(letter, '\u{303}').unwrap();
        assert!(shift('m').0 < -0.15 && shift('i').0 > 0.05);
        assert!(shift('φ').1 < 0.02 && shift('θ').1 > 0.15);
        assert_eq!(Font::get(false).accent_shift('φ', '~'), None);
    }
}
