//! One ladder's search for weights, by any method, from checkpoint to checkpoint.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use ladderlift_sampling::{Control, Error, Outcome};
use ladderlift_tables::records::CaseId;
use ladderlift_tables::store::{Failure, checkpoint, files};
use ladderlift_tempering::Engine;
use ladderlift_weights::{AdaptingSample, Gap, OnTheFly, ParkPande, Round, Tuning, WeightSearch};
use rayon::prelude::*;
use serde::de::DeserializeOwned;

use super::outlook::Outlook;
use super::tuned::TunedLadder;
use super::warnings;
use crate::stage::{Lineage, Monitor, Work};

pub(crate) trait Searching: WeightSearch + Send {
    type Found;

    fn found(&self) -> Self::Found;
    fn checkpoint(&self) -> Result<Vec<u8>, Failure>;
}

/// The methods differ only in what they find.
macro_rules! method {
    ($type:ty, $search:ident => $found:ty: $make:expr) => {
        impl Searching for $type {
            type Found = $found;

            fn found(&self) -> $found {
                let $search = self;
                $make
            }

            fn checkpoint(&self) -> Result<Vec<u8>, Failure> {
                checkpoint::encode(self)
            }
        }
    };
}

method!(ParkPande, own => Found: Found::new(own, own.rounds(), Vec::new()));
method!(OnTheFly, own => Found: Found::new(own, own.rounds(), own.samples().copied().collect()));
method!(Tuning, own => TunedLadder: own.into());

/// What a search has found so far.
pub(crate) struct Found {
    pub(crate) rounds: Vec<Round>,
    pub(crate) converged: bool,
    pub(crate) gaps: Vec<Gap>,
    pub(crate) samples: Vec<AdaptingSample>,
}

impl Found {
    fn new(search: &dyn WeightSearch, rounds: &[Round], samples: Vec<AdaptingSample>) -> Self {
        let (converged, gaps) = (search.converged(), search.gaps().into());
        Self { rounds: rounds.into(), converged, gaps, samples }
    }
}

/// One finished search for each of the lineage's cases, each with its last checkpoint.
pub(crate) fn finish_all<F: Send>(
    work: &Work<'_>,
    lineage: &Lineage,
    open: impl Fn(&dyn Engine, &CaseId) -> Result<Search<F>, Failure>,
) -> Result<Vec<(F, Vec<u8>)>, Failure> {
    // All are opened first, so that the time left counts them all.
    let (mut searches, mut lengths) = (Vec::new(), Vec::new());
    for variant in lineage.by_variant() {
        let engine = variant.system().engine()?;
        for case in &variant.cases {
            let search = open(&*engine, case)?;
            lengths.push((variant.system().seconds_per_step(), search.method.steps_left()));
            searches.push(search);
        }
    }
    let outlook = Outlook::new(work.monitor, &lengths);
    let (mut waiting, mut found) = (searches.into_iter().enumerate(), Vec::new());
    for variant in lineage.by_variant() {
        let engine = variant.system().engine()?;
        engine.advice().inspect(|advice| work.monitor.warn(advice));
        let finish = |(case, (place, search)): (&CaseId, (usize, Search<F>))| {
            let tell = |gaps: &[Gap]| {
                let warning = warnings::of_pilot(lineage, case, gaps);
                warning.inspect(|warning| work.monitor.warn(&format!("{}: {warning}", work.name)));
            };
            search.finish(&*engine, work.monitor, (&outlook, place), tell)
        };
        let own = Vec::from_iter(variant.cases.iter().zip(&mut waiting));
        // Every search gets to save its state before the first failure is returned.
        let finished: Vec<_> = own.into_par_iter().map(finish).collect();
        found.extend(finished.into_iter().collect::<Result<Vec<_>, _>>()?);
    }
    Ok(found)
}

pub(crate) fn checkpoint_name(label: &str) -> String {
    format!("checkpoints/{label}.cbor")
}

pub(crate) struct Search<F> {
    method: Box<dyn Searching<Found = F>>,
    checkpoint: PathBuf,
}

impl<F> Search<F> {
    /// From any checkpoint of the case with this `label` and `key`, or else as it would `begin`.
    pub(crate) fn open<M: Searching<Found = F> + DeserializeOwned + 'static>(
        work: &Work<'_>,
        (label, key): (&str, &str),
        begin: impl FnOnce() -> Result<M, Error>,
    ) -> Result<Self, Failure> {
        let name = checkpoint_name(label);
        let path = work.case_folder(key).join(&name);
        let mut saved = work.unless_damaged(checkpoint::read(&path))?;
        if let (None, Some(previous)) = (&saved, work.previous_with(label, key)) {
            saved = work.unless_damaged(checkpoint::read(&previous.folder.join(&name)))?;
        }
        Ok(Self {
            method: Box::new(saved.map_or_else(begin, Ok).map_err(Failure::other)?),
            checkpoint: path,
        })
    }

    /// Runs it to its end, as this `place` of the `outlook`. Gaps are told before the next round.
    fn finish(
        mut self,
        engine: &dyn Engine,
        monitor: &dyn Monitor,
        (outlook, place): (&Outlook<'_>, usize),
        tell_gaps: impl Fn(&[Gap]),
    ) -> Result<(F, Vec<u8>), Failure> {
        let mut has_told = false;
        loop {
            let (began, advanced) = (Instant::now(), AtomicBool::new(false));
            let slice = TimeSlice { monitor, outlook, place, began, advanced };
            let mut outcome = Outcome::Finished;
            while outcome == Outcome::Finished && !self.method.is_finished() {
                if !has_told && !self.method.gaps().is_empty() {
                    tell_gaps(self.method.gaps());
                    has_told = true;
                }
                outlook.expect(place, &self.method.steps_left());
                outcome = self.method.run_round(engine, &slice).map_err(Failure::other)?;
            }
            outlook.expect(place, &self.method.steps_left());
            let checkpoint = self.method.checkpoint()?;
            files::write(&self.checkpoint, &checkpoint)?;
            if self.method.is_finished() {
                return Ok((self.method.found(), checkpoint));
            }
            monitor.go_on()?;
        }
    }
}

/// Pauses a search when its next checkpoint is due.
struct TimeSlice<'a> {
    monitor: &'a dyn Monitor,
    outlook: &'a Outlook<'a>,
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
        self.outlook.advance(self.place, steps);
    }
}
