//! The multistate Bennett acceptance ratio (Shirts and Chodera, 2008), for a ladder in β.

mod cells;
mod influence;
mod resolution;
mod reweighted;
mod solution;

pub use reweighted::{Reweighted, Sums};
pub use solution::Mbar;
