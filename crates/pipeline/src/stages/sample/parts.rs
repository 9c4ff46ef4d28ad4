//! Streams one group's rows into Parquet parts, and keeps its checkpoint.
//!
//! Parts end at fixed iterations. A checkpoint stores the rows since then as an open part, which
//! is later replaced by a longer one. So the parts do not depend on when a run was interrupted,
//! and a finished run is just a checkpoint from which to go on.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ladderlift_sampling::{
    Group, Measurement, Observer, ObserverError, Recorder, Rows, Tally, Traffic,
};
use serde::{Deserialize, Serialize};

use super::trajectory::{self, Frames};
use super::witness;
use crate::Failure;
use crate::case::CaseId;
use crate::stage::{Lineage, Work};
use crate::store::{Draft, Witness, checkpoint, files};
use crate::table::{Column, Table};

pub(crate) const ROWS_IN_PART: u64 = 1 << 17;
const COUNTERS: [&str; 4] = ["chain", "iteration", "rung", "direction"];

/// How the names of a case's parts begin.
pub(crate) fn prefix(case: CaseId) -> String {
    format!("samples.parquet/{}-c", case.label())
}

/// Where one case's files are.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    pub(super) work: &'a Work<'a>,
    pub(super) id: CaseId,
    pub(super) key: &'a str,
    pub(super) lineage: &'a Lineage,
    pub(super) witness_at: u64,
}

impl Layout<'_> {
    pub(super) fn unfinished(&self) -> PathBuf {
        self.work.case_folder(self.key)
    }

    fn published(&self) -> PathBuf {
        self.work.store.folder().join(self.work.name)
    }

    /// The folders that may hold a checkpoint of this case, the later one first.
    fn checkpoint_folders(&self) -> impl Iterator<Item = PathBuf> {
        [self.unfinished()].into_iter().chain((!self.work.forced).then(|| self.published()))
    }

    /// The checkpoint in `folder`, if it is of this case and not past `length`.
    fn checkpoint(
        &self,
        folder: &Path,
        first_chain: usize,
        length: u64,
    ) -> Result<Option<(Group, Ledger)>, Failure> {
        let saved =
            checkpoint::read::<(Group, Ledger)>(&folder.join(self.checkpoint_name(first_chain)))?;
        Ok(saved.filter(|(group, ledger)| ledger.key == self.key && group.done() <= length))
    }

    fn checkpoint_name(&self, first_chain: usize) -> String {
        format!("checkpoints/{}-c{first_chain:05}.cbor", self.id.label())
    }

    /// A part of an extended run may still be in the published result.
    pub(super) fn locate(&self, part: &Part) -> PathBuf {
        Some(self.unfinished().join(&part.name))
            .filter(|path| path.exists())
            .unwrap_or_else(|| self.published().join(&part.name))
    }

    /// The iterations in the case's checkpoints, summed over chains, for an estimate of the cost.
    pub(super) fn iterations_saved(&self, length: u64) -> Result<f64, Failure> {
        let mut done = 0.0;
        let engine = self.lineage.system.engine()?;
        for members in Group::deal(&*engine, self.lineage.run.chains) {
            let saved = self
                .checkpoint_folders()
                .find_map(|folder| self.checkpoint(&folder, members.start, length).ok()?);
            done += saved.map_or(0, |(group, _)| group.done()) as f64 * members.len() as f64;
        }
        Ok(done)
    }
}

#[derive(Deserialize, Serialize)]
pub(super) struct Part {
    pub(super) name: String,
    pub(super) hash: String,
}

/// What a checkpoint holds beside the chains.
#[derive(Deserialize, Serialize)]
struct Ledger {
    /// The case's key, so that a checkpoint is of use even without its manifest.
    key: String,
    recorder: Recorder,
    tally: Option<Tally>,
    full: Vec<Part>,
    open: Option<Part>,
    /// The pieces of the trajectory.
    pieces: Vec<Part>,
    traffic: Option<Traffic>,
    witness: Option<Witness>,
}

pub(super) struct PartWriter<'a> {
    layout: Layout<'a>,
    members: Range<usize>,
    ledger: Ledger,
    /// Open parts that the last checkpoint still needs, and the next will not.
    replaced: Vec<Part>,
    frames: Frames,
}

impl<'a> PartWriter<'a> {
    pub(super) fn new(layout: Layout<'a>, members: Range<usize>, tally: Option<Tally>) -> Self {
        let ledger = Ledger {
            key: layout.key.into(),
            recorder: Recorder::new(layout.lineage.run.record_every),
            tally,
            full: Vec::new(),
            open: None,
            pieces: Vec::new(),
            traffic: Some(Traffic::default()),
            witness: None,
        };
        Self::with(layout, members, ledger)
    }

    fn with(layout: Layout<'a>, members: Range<usize>, ledger: Ledger) -> Self {
        Self { layout, members, ledger, replaced: Vec::new(), frames: Frames::default() }
    }

    /// The group at its latest checkpoint that is intact and not past `length`.
    pub(super) fn resume(
        layout: Layout<'a>,
        members: Range<usize>,
        length: u64,
    ) -> Result<Option<(Group, Self)>, Failure> {
        let intact = |folder: &Path| -> Result<Option<(Group, Ledger)>, Failure> {
            let saved = layout.checkpoint(folder, members.start, length)?;
            for part in saved.iter().flat_map(|(_, ledger)| {
                ledger.full.iter().chain(&ledger.open).chain(&ledger.pieces)
            }) {
                layout.work.store.check(&layout.locate(part), &part.hash)?;
            }
            Ok(saved)
        };
        for folder in layout.checkpoint_folders() {
            if let Some((group, ledger)) = layout.work.unless_damaged(intact(&folder))? {
                return Ok(Some((group, Self::with(layout, members, ledger))));
            }
        }
        Ok(None)
    }

    pub(super) fn tally(&self) -> Option<(CaseId, &Tally)> {
        self.ledger.tally.as_ref().map(|tally| (self.layout.id, tally))
    }

    pub(super) fn traffic(&self) -> (CaseId, Option<&Traffic>) {
        (self.layout.id, self.ledger.traffic.as_ref())
    }

    /// That of the case, if this is its first group.
    pub(super) fn witness(&self) -> Option<(CaseId, &Witness)> {
        self.ledger.witness.as_ref().map(|witness| (self.layout.id, witness))
    }

    /// Puts the finished group's parts and checkpoint into the result.
    pub(super) fn hand_in(&mut self, group: &Group, draft: &mut Draft) -> Result<(), Failure> {
        for part in self.ledger.full.iter().chain(&self.ledger.open) {
            draft.adopt(&part.name, &self.layout.locate(part), &part.hash)?;
        }
        if self.layout.lineage.run.trajectory_every.is_some() {
            let (joined, path) =
                trajectory::join(&self.layout, self.members.start, &self.ledger.pieces)?;
            draft.adopt(&joined.name, &path, &joined.hash)?;
            self.ledger.pieces = vec![joined];
        }
        draft.write(
            &self.layout.checkpoint_name(self.members.start),
            &checkpoint::encode(&(group, &self.ledger))?,
        )
    }

    fn value_names(&self) -> Vec<String> {
        let names = &self.layout.lineage.observables;
        let means = names
            .iter()
            .filter(|_| self.layout.lineage.run.record_every > 1)
            .map(|name| format!("mean_{name}"));
        names.iter().cloned().chain(means).collect()
    }

    /// Makes the open part and the rows since then into the new open part.
    fn flush(&mut self) -> Result<(), Failure> {
        let Rows { chain, iteration, rung, direction, mut values, .. } =
            self.ledger.recorder.take();
        let Some(&last) = iteration.last() else { return Ok(()) };
        let (names, mut counters) = (self.value_names(), [chain, iteration, rung, direction]);
        if let Some(open) = self.ledger.open.take() {
            let path = self.layout.locate(&open);
            let earlier = Table::decode(files::read_checked(&path, &open.hash)?, None)
                .map_err(|error| Failure::damaged(&path, error))?;
            for (name, column) in COUNTERS.iter().zip(&mut counters) {
                column.splice(..0, earlier.integer_column(name)?.iter().copied());
            }
            for (name, column) in names.iter().zip(&mut values) {
                column.splice(..0, earlier.float_column(name)?.iter().copied());
            }
            self.replaced.push(open);
        }

        let (id, rows) = (self.layout.id, counters[0].len());
        let constants =
            CaseId::COLUMNS.into_iter().zip(id.row([]).map(|value| Column::Constant(value, rows)));
        let counters = COUNTERS.into_iter().zip(counters.map(Column::Integers));
        let values = names.iter().map(String::as_str).zip(values.into_iter().map(Column::Floats));
        let table = constants
            .chain(counters)
            .chain(values)
            .fold(Table::default(), |table, (name, column)| table.with(name, column));
        let (name, bytes) = (
            format!("{}{:05}-i{last:013}.parquet", prefix(id), self.members.start),
            table.encode()?,
        );
        files::write(&self.layout.unfinished().join(&name), &bytes)?;
        self.ledger.open = Some(Part { name, hash: files::hash(&bytes) });
        Ok(())
    }
}

impl Observer for PartWriter<'_> {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.ledger.recorder.observe(measurement);
        if let Some(traffic) = &mut self.ledger.traffic {
            traffic.observe(measurement);
        }
        let span = self.layout.lineage.run.record_every
            * (ROWS_IN_PART / self.members.len() as u64).max(1);
        if measurement.iteration.is_multiple_of(span) {
            self.flush()?;
            self.ledger.full.extend(self.ledger.open.take());
        }
        Ok(())
    }

    fn step(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.ledger.tally.as_mut().map_or(Ok(()), |tally| tally.observe(measurement))
    }

    fn frame(&mut self, positions: &[[f64; 3]]) {
        self.frames.push(positions);
    }

    fn save(&mut self, group: &Group) -> Result<(), ObserverError> {
        self.ledger.pieces.extend(self.frames.flush(
            &self.layout,
            self.members.start,
            group.done(),
        )?);
        self.flush()?;
        if self.members.start == 0 && group.done() == self.layout.witness_at {
            self.ledger.witness = witness::of(group, &*self.layout.lineage.system)?;
        }
        let folder = self.layout.unfinished();
        files::write(
            &folder.join(self.layout.checkpoint_name(self.members.start)),
            &checkpoint::encode(&(group, &self.ledger))?,
        )?;
        for path in self.replaced.drain(..).map(|part| folder.join(part.name)) {
            files::if_present(std::fs::remove_file(&path), &path)?;
        }
        Ok(())
    }
}
