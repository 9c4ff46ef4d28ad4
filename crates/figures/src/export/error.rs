/// Why a figure could not be made into a PNG or a PDF.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("a figure of {width} × {height} pixels is too large for a PNG")]
    TooLarge { width: u32, height: u32 },
    #[error("cannot encode the PNG: {0}")]
    Encoding(#[from] png::EncodingError),
    #[error("cannot convert the figure: {0}")]
    Conversion(String),
}
