//! A user's file as a whole: which columns to read from it, and the answers as tables.

pub(crate) mod answer;
pub(crate) mod data_file;
mod gather;
pub(crate) mod needs;
mod questions;
