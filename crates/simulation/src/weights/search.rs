//! One ladder's search for weights, by any method, from checkpoint to checkpoint.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use ladderlift_sampling::{Control, Error, Outcome};
use ladderlift_stage::{Monitor, Work};
use ladderlift_store::{Failure, checkpoint, files};
use ladderlift_tempering::Engine;
use ladderlift_weights::{AdaptingSample, OnTheFly, ParkPande, Round};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub(crate) trait Search: Serialize + DeserializeOwned {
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
pub(crate) struct Found {
    pub(crate) rounds: Vec<Round>,
    pub(crate) converged: bool,
    pub(crate) samples: Vec<AdaptingSample>,
    pub(crate) checkpoint: Vec<u8>,
}

pub(crate) fn checkpoint_name(label: &str) -> String {
    format!("checkpoints/{label}.cbor")
}

/// Goes on from any checkpoint of the case with this `label` and `key`, or else `begin`s.
pub(crate) fn finish<S: Search>(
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
            search.go_on(engine, &TimeSlice { monitor: work.monitor, began, advanced })?;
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
    monitor: &'a dyn Monitor,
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
