//! One ladder's search for weights, by any method, from checkpoint to checkpoint.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use ladderlift_sampling::{Control, Error, Outcome};
use ladderlift_tables::records::CaseId;
use ladderlift_tables::store::{Failure, checkpoint, files};
use ladderlift_tempering::Engine;
use ladderlift_weights::{Gap, WeightSearch};
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::warnings;
use super::work_left::WorkLeft;
use crate::simulation::announce;
use crate::stage::{Lineage, Monitor, Work};

/// One finished search for each of the lineage's cases, with the platform on which it has just run.
pub(crate) fn finish_all<M: WeightSearch + Send + Serialize>(
    work: &Work<'_>,
    lineage: &Lineage,
    open: impl Fn(&dyn Engine, &CaseId) -> Result<Search<M>, Failure>,
) -> Result<Vec<(M, Option<String>)>, Failure> {
    // All are opened first, so that the time left counts them all.
    let (mut searches, mut lengths) = (Vec::new(), Vec::new());
    for variant in lineage.by_variant() {
        let engine = variant.system().engine()?;
        for case in &variant.cases {
            let search = open(&*engine, case)?;
            lengths.push((variant.system().seconds_per_step(), search.steps_left()));
            searches.push(search);
        }
    }
    let work_left = WorkLeft::new(work.monitor, &lengths);
    let (mut waiting, mut found) = (searches.into_iter().enumerate(), Vec::new());
    for variant in lineage.by_variant() {
        let engine = variant.system().engine()?;
        let own = Vec::from_iter(variant.cases.iter().zip(&mut waiting));
        let has_work = own.iter().any(|(_, (_, search))| !search.method.is_finished());
        let platform = has_work.then(|| announce(&*engine, work)).flatten();
        let finish = |(case, (place, search)): (&CaseId, (usize, Search<M>))| {
            let tell = |gaps: &[Gap]| {
                let warning = warnings::of_pilot(lineage, case, gaps);
                warning.inspect(|warning| work.monitor.warn(&format!("{}: {warning}", work.name)));
            };
            let round = |own: &mut M, control: &dyn Control| own.run_round(&*engine, control);
            Ok::<_, Failure>((
                search.finish(round, work.monitor, (&work_left, place), tell)?,
                platform.clone(),
            ))
        };
        // Every search gets to save its state before the first failure is returned.
        let finished: Vec<_> = own.into_par_iter().map(finish).collect();
        found.extend(finished.into_iter().collect::<Result<Vec<_>, _>>()?);
    }
    Ok(found)
}

pub(crate) fn checkpoint_name(label: &str) -> String {
    format!("checkpoints/{label}.cbor")
}

pub(crate) struct Search<M> {
    method: M,
    checkpoint: PathBuf,
}

impl<M: WeightSearch + Serialize> Search<M> {
    /// Opens any checkpoint of the case with this `label` and `key`, or else calls `begin`.
    pub(crate) fn open(
        work: &Work<'_>,
        (label, key): (&str, &str),
        begin: impl FnOnce() -> Result<M, Error>,
    ) -> Result<Self, Failure>
    where
        M: DeserializeOwned,
    {
        let name = checkpoint_name(label);
        let path = work.case_folder(key).join(&name);
        let mut saved = work.unless_damaged(checkpoint::read(&path))?;
        if let (None, Some(previous)) = (&saved, work.previous_with(label, key)) {
            saved = work.unless_damaged(checkpoint::read(&previous.folder.join(&name)))?;
        }
        Ok(Self { method: saved.map_or_else(begin, Ok).map_err(Failure::other)?, checkpoint: path })
    }

    pub(super) fn steps_left(&self) -> RangeInclusive<f64> {
        self.method.steps_left()
    }

    /// Runs each `round` to its end, as this `place` of the `work_left`. Gaps are told before the next.
    pub(super) fn finish(
        mut self,
        round: impl Fn(&mut M, &dyn Control) -> Result<Outcome, Error>,
        monitor: &dyn Monitor,
        (work_left, place): (&WorkLeft<'_>, usize),
        tell_gaps: impl Fn(&[Gap]),
    ) -> Result<M, Failure> {
        let mut has_told = false;
        loop {
            let (began, advanced) = (Instant::now(), AtomicBool::new(false));
            let slice = TimeSlice { monitor, work_left, place, began, advanced };
            let mut outcome = Outcome::Finished;
            while outcome == Outcome::Finished && !self.method.is_finished() {
                if !has_told && !self.method.gaps().is_empty() {
                    tell_gaps(self.method.gaps());
                    has_told = true;
                }
                work_left.expect(place, &self.method.steps_left());
                outcome = round(&mut self.method, &slice).map_err(Failure::other)?;
            }
            work_left.expect(place, &self.method.steps_left());
            files::write(&self.checkpoint, &checkpoint::encode(&self.method)?)?;
            if self.method.is_finished() {
                return Ok(self.method);
            }
            monitor.go_on()?;
        }
    }
}

/// Pauses a search when its next checkpoint is due.
struct TimeSlice<'a> {
    monitor: &'a dyn Monitor,
    work_left: &'a WorkLeft<'a>,
    place: usize,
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
        self.work_left.advance(self.place, steps);
    }
}
