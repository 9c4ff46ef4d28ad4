//! Turns a figure's SVG into the other formats, so that all three agree.

mod error;
mod pdf;
mod png;
mod tree;

pub use error::Error;
pub(crate) use pdf::pdf;
pub(crate) use png::png;
