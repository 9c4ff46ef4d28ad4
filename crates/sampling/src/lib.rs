//! Many simulated-tempering chains on many threads.
//!
//! The chains of a [`Case`] are dealt into [`Group`]s. Each group with its [`Observer`] is a [`Job`],
//! and [`run`] packs jobs into an engine's batches. A group's numbers depend on its [`Seed`] and
//! its [`Schedule`] alone: not on the threads, the other jobs or any interruption.
//!
//! Under parallel tempering a chain is an ensemble, with one replica on each rung.
//!
//! ```
//! use ladderlift_models::DoubleWell;
//! use ladderlift_sampling::{Case, Job, Schedule, Seed, Start, Traffic, Unattended, run};
//! use ladderlift_tempering::{Ladder, Scalar, Swaps};
//!
//! let engine = Scalar(DoubleWell::new(2.0, 0.5)?);
//! let case = Case::exchanging("well", Ladder::new(vec![0.5, 1.0], vec![0.0; 2])?, Box::new(Swaps::Deo));
//! let group = case.start(&engine, Seed::new(1), Start::Uniform, 0..1, 1)?;
//! let mut jobs = [Job::new(&case, group, Traffic::default())];
//! let _finished = run(&engine, &Schedule::new(10, 100), &mut jobs, &Unattended)?;
//! assert_eq!(jobs[0].observer.visits(), [100, 100]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod batches;
mod case;
mod group;
mod job;
mod recorder;
mod schedule;
mod seed;
mod start;
mod tally;
mod threads;
mod traffic;

pub use case::Case;
pub use group::Group;
pub use job::{Control, Error, Frame, Job, Measurement, Observer, ObserverError, Unattended};
pub use recorder::{Recorder, Rows};
pub use schedule::Schedule;
pub use seed::Seed;
pub use start::{Origins, Start};
pub use tally::{TalliedLevel, Tally};
pub use threads::{Outcome, run};
pub use traffic::Traffic;
