//! The ideal limit, in which each iteration draws a fresh energy: τ from the chain's Poisson equation.

mod band;
mod dynamics;
mod gmres;
mod operator;
mod poisson;
mod vector;
mod walk;

pub use dynamics::Dynamics;
pub use poisson::Times;
pub use walk::Walk;
