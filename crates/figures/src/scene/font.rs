//! The built-in typeface, DejaVu Sans. Lengths here are in ems.

use std::sync::LazyLock;
use ttf_parser::{Face, GlyphId};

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
}
