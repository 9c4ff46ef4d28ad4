//! Simulated tempering: the ladder, the rung kernels and the model traits.
//!
//! A [`Chain`] alternates Γ steps of a [`Model`] at a fixed β with one move of a [`Kernel`] on the
//! [`Ladder`]. An [`Engine`] is a model that advances many chains at once. In parallel tempering,
//! an [`Exchange`] takes the kernel's place.

mod barrier;
mod chain;
mod conditional;
mod engine;
mod exchange;
mod instruction_set;
mod kernel;
pub mod kernels;
mod ladder;
mod model;
mod position;
mod scalar;
mod shares;
mod spacing;

pub use barrier::{Barrier, Reach, Surveyed};
pub use chain::{Chain, Sample};
pub use conditional::{Conditional, Scratch};
pub use engine::{Batch, Engine, Fault, Origin, Packing, Snapshot};
pub use exchange::{Exchange, Swaps};
pub use instruction_set::InstructionSet;
pub use kernel::{Kernel, Row};
pub use ladder::{Ladder, LadderError};
pub use model::Model;
pub use position::{Direction, Position};
pub use scalar::Scalar;
pub use spacing::EvenIn;

/// The random generator of one chain.
pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// k_B in kJ/mol/K.
pub const BOLTZMANN: f64 = 0.008_314_462_618_153_24;
