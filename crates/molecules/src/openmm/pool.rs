//! Workers that wait for their next chain.

use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::de::DeserializeOwned;

use super::error::WorkerError;
use super::protocol::Request;
use super::worker::Worker;

#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Worker>>);

/// A worker that goes back to its pool when dropped.
pub(super) struct Loan<'p> {
    pool: &'p Pool,
    /// There is none only while the loan is being dropped.
    worker: Option<Worker>,
}

impl Pool {
    /// An idle worker, or else a new one from `start`.
    pub(super) fn lend(
        &self,
        start: impl FnOnce() -> Result<Worker, WorkerError>,
    ) -> Result<Loan<'_>, WorkerError> {
        let waiting = {
            let mut idle = self.idle();
            idle.retain_mut(Worker::is_sound);
            idle.pop()
        };
        Ok(Loan { pool: self, worker: Some(waiting.map_or_else(start, Ok)?) })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loan<'_> {
    pub(super) fn ask<T: DeserializeOwned>(&mut self, request: &Request) -> Result<T, WorkerError> {
        self.worker.as_mut().expect("a loan holds its worker until dropped").ask(request)
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.pool.idle().extend(self.worker.take());
    }
}
