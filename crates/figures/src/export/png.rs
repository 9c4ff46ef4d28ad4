//! Paints an SVG as a PNG.

use super::error::Error;
use super::tree;
use resvg::tiny_skia::{Pixmap, Transform};

const PIXELS_PER_UNIT: f32 = 2.0;
const MOST_PIXELS: u64 = 1 << 27;

/// A figure of too large a `size` is refused before its `svg` is drawn.
pub(crate) fn png(size: [f64; 2], svg: impl FnOnce() -> String) -> Result<Vec<u8>, Error> {
    let [width, height] = size.map(|side| (side as f32 * PIXELS_PER_UNIT) as u32);
    let fits = u64::from(width) * u64::from(height) <= MOST_PIXELS;
    let blank = fits.then(|| Pixmap::new(width, height)).flatten();
    let mut image = blank.ok_or(Error::TooLarge { width, height })?;
    let zoom = Transform::from_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    resvg::render(&tree::parse(&svg(), None)?, zoom, &mut image.as_mut());
    // The image's own encoder is tuned for speed, and its files are four times as large.
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    // The page is opaque, so premultiplied colours are plain ones.
    let mut writer = encoder.write_header()?;
    writer.write_image_data(image.data())?;
    writer.finish()?;
    Ok(file)
}
