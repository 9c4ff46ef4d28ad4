//! A rectangle of pixels. Unlike abutting polygons, it shows no seams in any viewer.

use super::{Point, Rect};
use crate::Colour;
use tiny_skia::{ColorU8, Pixmap};

/// Fine enough that edges stay sharp in print, and in viewers that smooth images.
const PIXELS_PER_UNIT: f64 = 3.0;

pub(crate) struct Picture {
    pub(super) rect: Rect,
    pub(super) pixmap: Pixmap,
}

impl Picture {
    /// Asks for the colour at each pixel's centre, in fractions of the way across and up.
    /// `None` if every pixel is left clear.
    pub(crate) fn sample(rect: Rect, colour_at: impl Fn(Point) -> Option<Colour>) -> Option<Self> {
        let [width, height] =
            [rect.width(), rect.height()].map(|side| (side * PIXELS_PER_UNIT).round());
        let mut pixmap = Pixmap::new(width as u32, height as u32)?;
        let mut painted = false;
        for (row, pixels) in pixmap.pixels_mut().chunks_mut(width as usize).enumerate() {
            for (column, pixel) in pixels.iter_mut().enumerate() {
                let centre =
                    Point::new((column as f64 + 0.5) / width, 1.0 - (row as f64 + 0.5) / height);
                if let Some(Colour([red, green, blue])) = colour_at(centre) {
                    *pixel = ColorU8::from_rgba(red, green, blue, 255).premultiply();
                    painted = true;
                }
            }
        }
        painted.then_some(Self { rect, pixmap })
    }

    #[cfg(test)]
    pub(crate) fn colours(&self) -> Vec<Option<Colour>> {
        let pixels = self.pixmap.pixels().iter();
        pixels
            .map(|at| (at.alpha() == 255).then(|| Colour([at.red(), at.green(), at.blue()])))
            .collect()
    }

    pub(super) fn data_url(&self) -> String {
        let png = self.pixmap.encode_png().expect("a small image can be encoded in memory");
        format!("data:image/png;base64,{}", base64(&png))
    }
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let digits = bytes.chunks(3).flat_map(|chunk| {
        let bits = (0..3).fold(0, |bits, at| bits << 8 | usize::from(*chunk.get(at).unwrap_or(&0)));
        (0..4).map(move |at| match at <= chunk.len() {
            true => char::from(DIGITS[bits >> (18 - 6 * at) & 63]),
            false => '=',
        })
    });
    digits.collect()
}

#[cfg(test)]
mod tests {
    use super::base64;

    #[test]
    fn base64_pads_every_length() {
        let encoded = ["", "f", "fo", "foo", "foob"].map(|text| base64(text.as_bytes()));
        assert_eq!(encoded, ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg=="]);
    }
}
