//! A user's columns. A cell that is no number is an error only once its column is used.

pub(crate) mod cells;
pub(crate) mod column;
pub(crate) mod heading;
pub(crate) mod order;
pub(crate) mod places;
pub(crate) mod source;
pub(crate) mod stated;
