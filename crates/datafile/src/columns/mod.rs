//! A user's file of columns. A cell that is no number is an error only once its column is used.

mod cells;
pub(crate) mod column;
mod columnar;
mod dialect;
mod header;
pub(crate) mod heading;
mod layout;
mod line;
pub(crate) mod read;
pub(crate) mod source;
mod text;
