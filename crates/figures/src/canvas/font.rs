//! The built-in typeface, DejaVu Sans. Lengths here are in ems.

use std::sync::LazyLock;
use ttf_parser::Face;

pub(super) const FAMILY: &str = "DejaVu Sans";

static FACES: LazyLock<[Face; 2]> = LazyLock::new(|| {
    [false, true].map(|bold| Face::parse(font_file(bold), 0).expect("the built-in font is valid"))
});

pub(crate) fn font_file(bold: bool) -> &'static [u8] {
    if bold { dejavu::sans::bold() } else { dejavu::sans::regular() }
}

/// A character that the font lacks is as wide as the empty box that stands for it.
pub(super) fn advance(character: char, bold: bool) -> f64 {
    let face = &FACES[usize::from(bold)];
    let glyph = face.glyph_index(character).unwrap_or_default();
    f64::from(face.glyph_hor_advance(glyph).unwrap_or(0)) / f64::from(face.units_per_em())
}
