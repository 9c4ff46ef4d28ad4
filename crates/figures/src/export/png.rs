//! Paints an SVG as a PNG.

use super::error::Error;
use super::tree;
use resvg::tiny_skia::{Pixmap, Transform};

const PIXELS_PER_UNIT: f32 = 2.0;
const MOST_PIXELS: u64 = 1 << 27;

/// The image comes first, so that a figure that is too large is refused before it is drawn.
pub(crate) fn blank_image(size: [f64; 2]) -> Result<Pixmap, Error> {
    let [width, height] = size.map(|side| (side as f32 * PIXELS_PER_UNIT) as u32);
    (u64::from(width) * u64::from(height) <= MOST_PIXELS)
        .then(|| Pixmap::new(width, height))
        .flatten()
        .ok_or(Error::TooLarge { width, height })
}

pub(crate) fn png(svg: &str, mut image: Pixmap) -> Result<Vec<u8>, Error> {
    let zoom = Transform::from_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
    resvg::render(&tree::parse(svg, None)?, zoom, &mut image.as_mut());
    // The image's own encoder is tuned for speed, and its files are four times as large.
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Default);
    encoder.set_filter(png::FilterType::NoFilter);
    // The page is opaque, so premultiplied colours are plain ones.
    let mut writer = encoder.write_header()?;
    writer.write_image_data(image.data())?;
    writer.finish()?;
    Ok(file)
}
