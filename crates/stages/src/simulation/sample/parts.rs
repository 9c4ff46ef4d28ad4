//! Streams one group's rows into Parquet parts, and keeps its checkpoint.
//!
//! Parts end at fixed iterations. A checkpoint stores the rows since then as an open part, which
//! is later replaced by a longer one. So the parts do not depend on when a run was interrupted,
//! and a finished run is just a checkpoint from which to go on.

use std::ops::Range;

use ladderlift_sampling::{
    Frame, Group, Measurement, Observer, ObserverError, Recorder, Rows, Tally, Traffic,
};
use ladderlift_tables::records::{ROWS_IN_PART, Record, Sample, mean_column};
use ladderlift_tables::store::{Draft, Failure, Table, case_columns, checkpoint, files};

use super::layout::CaseLayout;
use super::ledger::{Ledger, Part, witness_of};
use super::sources::checkpoint_name;
use super::trajectory;
use super::trajectory::Frames;
use crate::stage::Storage;

/// Lets each part use the memory of the last, which saves the system from clearing fresh pages.
///
/// The GNU allocator gives back free memory beyond twice the largest block that it has freed; see
/// mallopt(3). The raised limit holds for the whole process, until it ends. The block is as large as
/// a wide part, and is never touched.
pub(crate) fn keep_freed_memory() {
    const COLUMNS: usize = 16;
    drop(std::hint::black_box(Vec::<f64>::with_capacity(COLUMNS * ROWS_IN_PART as usize)));
}

pub(crate) struct PartWriter<'a> {
    layout: CaseLayout<'a>,
    members: Range<usize>,
    pub(crate) ledger: Ledger,
    /// Open parts that the last checkpoint still needs, and the next will not.
    replaced: Vec<Part>,
    frames: Frames,
}

impl<'a> PartWriter<'a> {
    pub(crate) fn new(layout: CaseLayout<'a>, members: Range<usize>, tally: Option<Tally>) -> Self {
        let ledger = Ledger {
            key: layout.sources.key.clone(),
            recorder: Recorder::new(layout.lineage.run().record_every),
            tally,
            full: Vec::new(),
            open: None,
            pieces: Vec::new(),
            has_cells: false,
            framed: Vec::new(),
            traffic: Some(Traffic::default()),
            witness: None,
            platforms: Vec::new(),
        };
        Self::with(layout, members, ledger)
    }

    fn with(layout: CaseLayout<'a>, members: Range<usize>, ledger: Ledger) -> Self {
        Self { layout, members, ledger, replaced: Vec::new(), frames: Frames::default() }
    }

    /// The group at its furthest checkpoint that is intact.
    pub(crate) fn resume(
        layout: CaseLayout<'a>,
        members: Range<usize>,
    ) -> Result<Option<(Group, Self)>, Failure> {
        let saved = layout.furthest(&members, |saved| {
            layout.work.unless_damaged(saved.and_then(|saved| layout.intact(saved)))
        })?;
        Ok(saved.map(|(group, ledger)| (group, Self::with(layout, members, ledger))))
    }

    /// Puts the finished group's parts and checkpoint into the result.
    pub(crate) fn hand_in(&mut self, group: &Group, draft: &mut Draft) -> Result<(), Failure> {
        for part in self.ledger.full.iter_mut().chain(&mut self.ledger.open) {
            part.hash = draft.adopt(&part.name, &self.layout.locate(part), &part.hash)?;
        }
        if let Some((joined, path)) =
            trajectory::join(&self.layout, &self.ledger, self.members.start)?
        {
            draft.adopt(&joined.name, &path, &joined.hash)?;
            self.ledger.pieces = vec![joined];
        }
        let bytes = checkpoint::encode(&(group, &self.ledger))?;
        let name = checkpoint_name(self.layout.id, self.members.start);
        let last = Part { name, hash: files::hash(&bytes) };
        // A link takes no room, and need not wait for the disk.
        match self.layout.locate(&last) {
            path if self.layout.work.store.check(&path, &last.hash).is_ok() => {
                draft.adopt(&last.name, &path, &last.hash).map(drop)
            }
            _ => draft.write(&last.name, &bytes),
        }
    }

    /// Those of the recorder's `values` that are stored, with their names.
    fn stored(&self, mut values: Vec<Vec<f64>>) -> (Vec<String>, Vec<Vec<f64>>) {
        let (names, variant) = (&self.layout.lineage.observables, &self.layout.lineage.variants[0]);
        if variant.run.storage != Storage::Full {
            let exact = if variant.rounds_rows() { 0 } else { names.len() };
            values[exact..]
                .iter_mut()
                .flatten()
                .for_each(|value| *value = Storage::rounded(*value));
        }
        let names = names.iter().cloned().chain(names.iter().map(|name| mean_column(name)));
        names.zip(values).filter(|(name, _)| !variant.leaves_out(name)).unzip()
    }

    /// Makes the open part and the rows since then into the new open part.
    fn flush(&mut self) -> Result<(), Failure> {
        let Rows { chain, iteration, rung, direction, values, .. } = self.ledger.recorder.take();
        let Some(&last) = iteration.last() else { return Ok(()) };
        let ((names, mut values), mut counters) =
            (self.stored(values), [chain, iteration, rung, direction]);
        if let Some(open) = self.ledger.open.take() {
            let path = self.layout.locate(&open);
            let earlier = Table::decode(files::read_checked(&path, &open.hash)?, None)
                .map_err(|error| Failure::damaged(&path, error))?;
            for (name, column) in Sample::COLUMNS.iter().zip(&mut counters) {
                column.splice(..0, earlier.integers(name)?.iter().copied());
            }
            for (name, column) in names.iter().zip(&mut values) {
                column.splice(..0, earlier.floats(name)?.iter().copied());
            }
            self.replaced.push(open);
        }

        let (id, rows) = (self.layout.id, counters[0].len());
        let counters =
            Sample::COLUMNS.iter().zip(counters).map(|(name, own)| Table::column(name, own));
        let values = names.iter().zip(values).map(|(name, own)| Table::column(name, own));
        let bytes =
            Table::side_by_side(case_columns(id, rows).chain(counters).chain(values))?.encode()?;
        let name = id.part_name(self.members.start, last as u64);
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
        let span = self.layout.lineage.run().record_every
            * (ROWS_IN_PART / (self.members.len() * measurement.replicas) as u64).max(1);
        if measurement.iteration.is_multiple_of(span) {
            self.flush()?;
            self.ledger.full.extend(self.ledger.open.take());
        }
        Ok(())
    }

    fn step(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.ledger.tally.as_mut().map_or(Ok(()), |tally| tally.observe(measurement))
    }

    fn wants_frame(&self, rung: usize) -> bool {
        self.layout.framed_rung.is_none_or(|wanted| wanted == rung)
    }

    fn frame(&mut self, frame: Frame<'_>) {
        self.frames.push(&self.layout, &mut self.ledger, frame);
    }

    fn save(&mut self, group: &Group) -> Result<(), ObserverError> {
        self.frames.flush(&self.layout, &mut self.ledger, self.members.start, group.done())?;
        self.flush()?;
        if self.members.start == 0 && group.done() == self.layout.witness_at {
            self.ledger.witness = witness_of(group, self.layout.lineage.system())?;
        }
        let folder = self.layout.unfinished();
        let path = folder.join(checkpoint_name(self.layout.id, self.members.start));
        files::write(&path, &checkpoint::encode(&(group, &self.ledger))?)?;
        for path in self.replaced.drain(..).map(|part| folder.join(part.name)) {
            files::if_present(std::fs::remove_file(&path), &path)?;
        }
        Ok(())
    }
}
