//! Simulated tempering: the ladder, the rung kernels and the model traits.
//!
//! A [`Chain`] alternates Γ steps of a [`Model`] at a fixed β with one move of a [`Kernel`] on the
//! [`Ladder`]. An [`Engine`] is a model that advances many chains at once. In parallel tempering,
//! an [`Exchange`] takes the kernel's place.
//!
//! ```
//! use ladderlift_tempering::kernels::{Delta, Family};
//! use ladderlift_tempering::*;
//! use rand::{RngExt, SeedableRng};
//!
//! /// E ≥ 0 with a flat density of states, so that Z = 1/β.
//! struct Ramp;
//! impl Model for Ramp {
//!     type Configuration = f64;
//!     fn start(&self, _: Origin, _: &mut Generator) -> f64 { 0.0 }
//!     fn step(&self, e: &mut f64, beta: f64, rng: &mut Generator) {
//!         *e = -(1.0 - rng.random::<f64>()).ln() / beta;
//!     }
//!     fn energy(&self, e: &f64) -> f64 { *e }
//! }
//!
//! let ladder = Ladder::new(vec![1.0, 2.0], vec![0.0, 2f64.ln()])?;
//! let kernel = Family::named("imgs").unwrap().kernel(Delta::ONE);
//! let mut chain = Chain::new(&Ramp, Position::new(0, Direction::Up), Generator::seed_from_u64(1));
//! let cold = (0..10_000).filter(|_| chain.iterate(&ladder, &*kernel, 1).position.rung == 1);
//! assert!((4_800..5_200).contains(&cold.count()));
//! # Ok::<(), LadderError>(())
//! ```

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
mod path;
mod position;
mod scalar;
mod shares;
mod spacing;

pub use barrier::{Barrier, MeasuredRung, Reach};
pub use chain::{Chain, Sample};
pub use conditional::{Conditional, Conditionals, Scratch};
pub use engine::{Batch, Engine, Fault, Origin, Packing, Snapshot};
pub use exchange::{Exchange, Swaps};
pub use instruction_set::InstructionSet;
pub use kernel::{Kernel, Row};
pub use ladder::{Ladder, LadderError};
pub use model::Model;
pub use path::Path;
pub use position::{Direction, Position};
pub use scalar::Scalar;
pub use spacing::EvenIn;

/// The random generator of one chain.
pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// k_B in kJ/mol/K.
pub const BOLTZMANN: f64 = 0.008_314_462_618_153_24;
