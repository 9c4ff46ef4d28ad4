//! The solver for a ladder in β, where a sample of energy E weighs exp(−βE)/D(E).
//!
//! Every sum over the samples is of a smooth function of E, so a few nodes stand for them all.
//! WHAM and MBAR differ only in how they make those nodes.

mod cholesky;
mod equations;
mod hessian;
mod jackknife;
mod mixture;
mod solution;

pub(crate) use equations::trapezoid_guess;
pub use jackknife::Estimate;
pub(crate) use jackknife::Linearised;
pub use mixture::Overlap;
pub(crate) use mixture::{Node, RungMixture, SampledRungs};
pub(crate) use solution::{LadderSolution, Weights, doubt_of_weights, log_weight};
