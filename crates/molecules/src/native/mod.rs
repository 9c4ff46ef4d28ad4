//! The native engine: small molecules in implicit water, one replica a lane.
//!
//! Every formula is written once, over [`real::Real`]. With `f64` it is the scalar twin, which is
//! held to OpenMM; with [`lanes::Lanes`] it is the vector code.
//!
//! Each lane holds one replica in single precision, at its own temperature, and a register costs
//! nearly the same however few lanes are used. The structure is first minimised by 500 steps of
//! steepest descent. Dynamics is the middle (BAOAB) Langevin scheme, with SHAKE and RATTLE.

mod constraints;
mod engine;
mod formula;
mod integrator;
mod lanes;
mod minimise;
mod noise;
mod real;
mod system;
mod terms;
mod vector3;
mod xml;

pub use engine::Native;
pub use system::{Evaluation, System};
pub(crate) use xml::XmlElement;
