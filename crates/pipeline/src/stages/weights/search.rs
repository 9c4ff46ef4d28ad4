//! One ladder's search for weights, by any method, from checkpoint to checkpoint.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use ladderlift_sampling::{Control, Error, Outcome};
use ladderlift_tempering::Engine;
use ladderlift_weights::{AdaptingSample, OnTheFly, ParkPande, Round};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Failure;
use crate::runner::Monitor;
use crate::stage::Work;
use crate::store::{checkpoint, files};

pub(super) trait Search: Serialize + DeserializeOwned {
    fn go_on(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error>;
    fn found(&self) -> (&[Round], bool, Vec<AdaptingSample>);
}

impl Search for ParkPande {
    fn go_on(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        self.run(engine, control)
    }

    fn found(&self) -> (&[Round], bool, Vec<AdaptingSample>) {
        (self.rounds(), self.converged(), Vec::new())
    }
}

impl Search for OnTheFly {
    fn go_on(&mut self, engine: &dyn Engine, control: &dyn Control) -> Result<Outcome, Error> {
        self.run(engine, control)
    }

    fn found(&self) -> (&[Round], bool, Vec<AdaptingSample>) {
        (self.rounds(), self.converged(), self.samples().copied().collect())
    }
}

/// A finished search.
pub(super) struct Found {
    pub(super) rounds: Vec<Round>,
    pub(super) converged: bool,
    pub(super) samples: Vec<AdaptingSample>,
    pub(super) checkpoint: Vec<u8>,
}

pub(super) fn checkpoint_name(label: &str) -> String {
    format!("checkpoints/{label}.cbor")
}

/// Goes on from any checkpoint of the case with this `label` and `key`, or else `begin`s.
pub(super) fn finish<S: Search>(
    work: &Work<'_>,
    engine: &dyn Engine,
    (label, key): (&str, &str),
    begin: impl FnOnce() -> Result<S, Error>,
) -> Result<Found, Failure> {
    let name = checkpoint_name(label);
    let path = work.case_folder(key).join(&name);
    let mut saved = work.unless_damaged(checkpoint::read(&path))?;
    if let (None, Some(previous)) = (&saved, work.previous_with(label, key)) {
        saved = work.unless_damaged(checkpoint::read(&previous.folder.join(&name)))?;
    }
    let mut search = saved.map_or_else(begin, Ok)?;
    loop {
        let (began, advanced) = (Instant::now(), AtomicBool::new(false));
        let outcome =
            search.go_on(engine, &TimeSlice { monitor: &work.monitor, began, advanced })?;
        let checkpoint = checkpoint::encode(&search)?;
        files::write(&path, &checkpoint)?;
        if outcome == Outcome::Finished {
            let (rounds, converged, samples) = search.found();
            return Ok(Found { rounds: rounds.into(), converged, samples, checkpoint });
        }
        work.monitor.go_on()?;
    }
}

/// Pauses a search when its next checkpoint is due.
struct TimeSlice<'a> {
    monitor: &'a Monitor<'a>,
    began: Instant,
    advanced: AtomicBool,
}

impl Control for TimeSlice<'_> {
    fn should_stop(&self) -> bool {
        self.monitor.should_stop()
            || (self.advanced.load(Relaxed) && self.began.elapsed() > self.monitor.save_every())
    }

    fn advanced(&self, steps: u64) {
        self.advanced.store(true, Relaxed);
        self.monitor.advanced(steps);
    }
}
