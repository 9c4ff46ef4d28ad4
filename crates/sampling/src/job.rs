//! What is run, who watches it, and what can go wrong.

use std::time::Duration;

use ladderlift_tempering::{Ladder, Path, Position};

use crate::{Case, Group};

/// A group of chains to run, and the observer that sees their samples.
pub struct Job<'a, O: ?Sized> {
    pub case: &'a Case,
    pub group: Group,
    pub observer: O,
}

/// With any observer, so that the loop is compiled once, with this crate's optimisation.
pub(crate) type AnyJob<'c, 'o> = Job<'c, dyn Observer + 'o>;

impl<'a, O: Observer> Job<'a, O> {
    pub fn new(case: &'a Case, group: Group, observer: O) -> Self {
        Self { case, group, observer }
    }
}

/// A group's chains at one moment.
#[derive(Clone, Copy)]
pub struct Measurement<'a> {
    /// The iteration under way, from 1 after the burn-in.
    pub iteration: u64,
    pub first_chain: usize,
    pub ladder: &'a Ladder,
    pub path: Path,
    /// The replicas of each chain: 1, or under parallel tempering one for each rung.
    pub replicas: usize,
    pub(crate) positions: &'a [Position],
    pub(crate) values: &'a [f64],
}

impl<'a> Measurement<'a> {
    /// For each chain, or each of its replicas in turn: where its steps ran, and its energy followed by the observables.
    pub fn chains(&self) -> impl Iterator<Item = (Position, &'a [f64])> + use<'a> {
        let width = self.values.len() / self.positions.len();
        self.positions.iter().copied().zip(self.values.chunks_exact(width))
    }
}

/// One chain's atoms, after an iteration's steps.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    /// The iteration, from 1 after the burn-in.
    pub iteration: u64,
    /// The atoms' positions, in nm.
    pub positions: &'a [[f64; 3]],
    /// The three box vectors, in nm, if the system is periodic.
    pub unit_cell: Option<[[f64; 3]; 3]>,
}

/// Why an observer could not go on.
pub type ObserverError = Box<dyn std::error::Error + Send + Sync>;

/// Sees the samples of one group.
pub trait Observer: Send {
    /// Called after each observed iteration's steps, before the rung moves.
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError>;

    /// Called at each measurement that [`Schedule::measure_every`](crate::Schedule::measure_every) asks for.
    fn step(&mut self, _measurement: Measurement<'_>) -> Result<(), ObserverError> {
        Ok(())
    }

    /// Called for each chain in turn, when [`Schedule::frame_every`](crate::Schedule::frame_every) asks.
    fn frame(&mut self, _frame: Frame<'_>) {}

    /// Whether to see the frame of a chain whose steps ran on this rung.
    fn wants_frame(&self, _rung: usize) -> bool {
        true
    }

    /// The case's ladder with other weights for the next rung moves, if the observer is learning them.
    fn ladder(&self) -> Option<&Ladder> {
        None
    }

    /// Called now and then, on a stop and at the end, with the state from which to go on.
    fn save(&mut self, _group: &Group) -> Result<(), ObserverError> {
        Ok(())
    }
}

/// Watches a whole run.
pub trait Control: Sync {
    /// Whether to save and return.
    fn should_stop(&self) -> bool {
        false
    }

    /// So many more steps are done, summed over chains.
    fn advanced(&self, _steps: u64) {}

    /// The time between two calls of [`Observer::save`].
    fn save_every(&self) -> Duration {
        Duration::from_secs(30)
    }
}

/// The control that never stops a run.
#[derive(Clone, Copy, Debug)]
pub struct Unattended;

impl Control for Unattended {}

/// Why a run failed.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// One chain could not go on.
    #[error("{case}, chain {chain}, in the iteration that starts at step {step}: {cause}")]
    Chain { case: String, chain: usize, step: u64, cause: String },
    #[error(transparent)]
    Engine(#[from] ladderlift_tempering::Fault),
    #[error(transparent)]
    Observer(#[from] ObserverError),
}
