/// Why a figure could not be made into a PNG or a PDF.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The image would take an unreasonable amount of memory.
    #[error("a figure of {width} × {height} pixels is too large for a PNG")]
    TooLarge {
        /// Width in pixels.
        width: u32,
        /// Height in pixels.
        height: u32,
    },
    /// The encoder refused the image.
    #[error("cannot encode the PNG: {0}")]
    Encoding(String),
    /// The figure's SVG could not be converted.
    #[error("cannot convert the figure: {0}")]
    Conversion(String),
}
