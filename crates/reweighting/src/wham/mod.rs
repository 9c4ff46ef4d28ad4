//! The weighted histogram analysis method, for samples that are too many to keep.

mod density;
mod ensemble;
mod histogram;
mod levels;
mod quadrature;
mod solution;

pub use ensemble::Ensemble;
pub use histogram::Histogram;
pub use solution::Wham;
