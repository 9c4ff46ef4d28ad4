//! Many simulated-tempering chains on many threads.
//!
//! The chains of a [`Case`] are dealt into [`Group`]s. Each group with its [`Observer`] is a [`Job`],
//! and [`run`] packs jobs into an engine's batches. A group's numbers depend on its [`Seed`] and
//! its [`Schedule`] alone: not on the threads, the other jobs or any interruption.
//!
//! Under parallel tempering a chain is an ensemble, with one replica on each rung.

mod batch;
mod batches;
mod case;
mod group;
mod job;
mod origins;
mod recorder;
mod schedule;
mod seed;
mod tally;
mod threads;
mod traffic;

pub use case::Case;
pub use group::{Group, Start};
pub use job::{Control, Error, Frame, Job, Measurement, Observer, ObserverError, Unattended};
pub use origins::Origins;
pub use recorder::{Recorder, Rows};
pub use schedule::Schedule;
pub use seed::Seed;
pub use tally::{Level, Tally};
pub use threads::{Outcome, run};
pub use traffic::Traffic;
