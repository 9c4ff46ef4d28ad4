//! Simulated tempering with irreversible Gibbs moves on the temperature ladder.
//!
//! This crate is the `ladderlift` program and the front door to its libraries. Start at
//! [`Experiment`] to temper a model of your own, at [`tempering::Chain`] for the algorithm, or at
//! [`pipeline::Runner`] to run a YAML file.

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
