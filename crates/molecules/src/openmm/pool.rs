//! An engine's workers: at most one for each thread, or on a GPU one for each device.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::error::WorkerError;
use super::platform::{Platform, Ready};
use super::worker::{Pending, Worker};

/// Starts a worker on a platform, and has it prepare.
pub(super) type Start<'s> = &'s dyn Fn(&Platform) -> (Worker, Pending);

#[derive(Default)]
pub(super) struct Pool(Mutex<Crew>);

#[derive(Default)]
struct Crew {
    /// What the first worker found, which binds the others.
    ready: Option<Ready>,
    /// Each chain holds its worker, so the count of references tells how many it has.
    workers: Vec<Arc<Member>>,
    chains: u64,
}

pub(super) struct Member {
    pub(super) worker: Worker,
    /// How its preparation went, once someone has waited for that.
    prepared: Mutex<(Option<Pending>, Result<(), WorkerError>)>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Member {
    fn new(worker: Worker, pending: Option<Pending>) -> Arc<Self> {
        Arc::new(Self { worker, prepared: Mutex::new((pending, Ok(()))) })
    }

    fn prepared(&self) -> Result<(), WorkerError> {
        let (pending, outcome) = &mut *locked(&self.prepared);
        if let Some(pending) = pending.take() {
            *outcome = pending.wait::<Ready>().map(drop);
        }
        outcome.clone()
    }
}

impl Pool {
    /// What the first worker finds of the `wanted` platform.
    pub(super) fn ready(&self, wanted: &Platform, start: Start<'_>) -> Result<Ready, WorkerError> {
        let mut crew = locked(&self.0);
        if let Some(ready) = &crew.ready {
            return Ok(ready.clone());
        }
        let (worker, pending) = start(wanted);
        let ready: Ready = pending.wait()?;
        crew.workers.push(Member::new(worker, None));
        Ok(crew.ready.insert(ready).clone())
    }

    /// The worker with the fewest chains, and a number for one more.
    pub(super) fn place(
        &self,
        wanted: &Platform,
        start: Start<'_>,
    ) -> Result<(Arc<Member>, u64), WorkerError> {
        let (ready, mut crew) = (self.ready(wanted, start)?, locked(&self.0));
        let start = |place| {
            let (worker, pending) = start(&ready.for_worker(place));
            Member::new(worker, Some(pending))
        };
        let most = if ready.devices.is_empty() {
            rayon::current_num_threads()
        } else {
            ready.devices.len()
        };
        if crew.workers.len() < most && crew.workers.iter().all(|own| Arc::strong_count(own) > 1) {
            // Workers are slow to start, so they start side by side, twice as many each time.
            let count = crew.workers.len();
            crew.workers.extend((count..most.min(2 * count)).map(start));
        }
        let chosen =
            crew.workers.iter_mut().enumerate().min_by_key(|(_, own)| Arc::strong_count(own));
        let (place, member) = chosen.expect("the first worker has started");
        if member.worker.is_lost() {
            *member = start(place);
        }
        let member = member.clone();
        crew.chains += 1;
        let number = crew.chains;
        drop(crew);
        member.prepared().map(|()| (member, number))
    }
}
