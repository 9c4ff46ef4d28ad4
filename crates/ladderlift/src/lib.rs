//! Simulated tempering with irreversible Gibbs moves on the temperature ladder.
//!
//! This crate is the `ladderlift` program and the front door to its libraries. Start at
//! [`Experiment`] to temper a model of your own, or at [`tempering::Chain`] for the algorithm.
//! To give a model of your own every command, register it and call [`main`]:
//!
//! ```text
//! fn main() -> std::process::ExitCode {
//!     ladderlift::pipeline::register_model::<Springs>("springs", 1);
//!     ladderlift::main()
//! }
//! ```
//!
//! `examples/springs.rs` is that whole program.

pub mod pipeline;
mod program;

pub use ladderlift_autocorrelation as autocorrelation;
pub use ladderlift_experiment::{Experiment, ExperimentError, Samples, posterior};
pub use ladderlift_models as models;
pub use ladderlift_molecules as molecules;
pub use ladderlift_prediction as prediction;
pub use ladderlift_reweighting as reweighting;
pub use ladderlift_sampling as sampling;
pub use ladderlift_tempering as tempering;
pub use ladderlift_weights as weights;
pub use program::main;
