//! Solvers of linear equations that give the same bits on every processor.

pub(crate) mod band;
pub(crate) mod gmres;
pub(crate) mod vector;
