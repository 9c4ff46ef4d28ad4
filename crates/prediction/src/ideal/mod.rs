//! The ideal limit, in which each iteration draws a fresh energy: τ from the chain's Poisson equation.

mod dynamics;
mod operator;
mod poisson;
mod solver;
mod walk;

pub use dynamics::Dynamics;
pub use poisson::Times;
pub use solver::Solver;
pub use walk::Walk;
