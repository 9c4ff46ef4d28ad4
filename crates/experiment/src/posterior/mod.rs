//! Draws and the evidence of a Bayesian posterior, from its densities alone.
//!
//! One pass of annealing builds a ladder from the prior, at β = 0, to the posterior, at β = 1.
//! Parallel tempering then samples it, with proposals that are fitted to each rung's past points.
//!
//! ```
//! use ladderlift_experiment::posterior::{Densities, Sampler};
//! use ladderlift_tempering::Fault;
//!
//! /// A flat prior from 0 to 1, and the likelihood x, but none below ½: the evidence is ⅜.
//! struct Ramp;
//!
//! impl Densities for Ramp {
//!     fn log_prior(&self, points: &[f64]) -> Result<Vec<f64>, Fault> {
//!         Ok(points.iter().map(|x| f64::from((0.0..1.0).contains(x)).ln()).collect())
//!     }
//!
//!     fn log_likelihood(&self, points: &[f64]) -> Result<Vec<f64>, Fault> {
//!         Ok(points.iter().map(|&x| (x * f64::from(x > 0.5)).ln()).collect())
//!     }
//! }
//!
//! let start = Vec::from_iter((0..20).map(|n| vec![f64::from(n) / 20.0]));
//! let (found, _) = Sampler { error: Some(0.02), seed: 1, ..Sampler::default() }.run(&Ramp, &start)?;
//! assert!(found.doubts.is_empty() && found.log_evidence_error <= 0.02);
//! assert!((found.log_evidence - 0.375f64.ln()).abs() < 4.0 * found.log_evidence_error);
//! # Ok::<(), Fault>(())
//! ```

mod annealing;
mod climb;
mod clusters;
mod cut;
mod densities;
mod ensembles;
mod evidence;
mod funnel;
mod goal;
mod ladder;
mod marginals;
mod mixture;
mod moments;
mod moves;
mod prior;
mod proposals;
mod record;
mod run;
mod rung;
mod sampler;
mod search;
mod student;
mod summary;
mod walker;

pub use densities::Densities;
pub use run::Run;
pub use sampler::Sampler;
pub use summary::Posterior;
