//! A whole tempering run in memory: of any model, or of a Bayesian [`posterior`].
//!
//! ```
//! use ladderlift_experiment::Experiment;
//! use ladderlift_models::DoubleWell;
//! use ladderlift_tempering::Scalar;
//!
//! let well = DoubleWell::new(4.0, 0.5)?;
//! let run = Experiment::between(0.2, 1.0).iterations(2000).seed(1).run(&Scalar(well))?;
//!
//! assert!(run.doubts().is_empty() && run.tau("x")?.reliable());
//! let (found, exact) = (run.free_energy(1.0)?, well.ln_z(0.2) - well.ln_z(1.0));
//! assert!((found.value - exact).abs() < 4.0 * found.error);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod experiment;
pub mod posterior;
mod recording;
mod samples;

pub use error::ExperimentError;
pub use experiment::Experiment;
pub use samples::Samples;
