//! One chain's DCD file. Each checkpoint adds a piece, itself a DCD file; at the end they are joined.

use std::io::{Read, Write};

use ladderlift_molecules::dcd;
use ladderlift_sampling::Frame;
use ladderlift_tables::store::{At, Failure, files};

use super::layout::CaseLayout;
use super::ledger::{Ledger, Part};

/// Frames that are in no piece yet.
#[derive(Default)]
pub(crate) struct Frames {
    bytes: Vec<u8>,
    count: u64,
}

fn header(layout: &CaseLayout<'_>, ledger: &Ledger, frames: u64) -> Vec<u8> {
    let (atoms, run) = (
        layout.lineage.system().atoms().expect("only molecules have trajectories"),
        layout.lineage.run(),
    );
    dcd::header(
        atoms.structure.positions().len(),
        frames,
        run.steps.saturating_mul(run.trajectory_every.unwrap_or(1)),
        atoms.timestep,
        ledger.has_cells,
    )
}

impl Frames {
    pub(crate) fn push(&mut self, layout: &CaseLayout<'_>, ledger: &mut Ledger, frame: Frame<'_>) {
        if self.count == 0 && ledger.pieces.is_empty() {
            ledger.has_cells = frame.unit_cell.is_some();
        }
        if let Some(cell) = frame.unit_cell.filter(|_| ledger.has_cells) {
            self.bytes.extend(dcd::cell(cell));
        }
        self.bytes.extend(dcd::frame(frame.positions));
        ledger.framed.extend(layout.framed_rung.map(|_| frame.iteration));
        self.count += 1;
    }

    /// Writes the frames as the piece that ends after `done` iterations of `chain`.
    pub(crate) fn flush(
        &mut self,
        layout: &CaseLayout<'_>,
        ledger: &mut Ledger,
        chain: usize,
        done: u64,
    ) -> Result<(), Failure> {
        let Self { bytes, count } = std::mem::take(self);
        if count == 0 {
            return Ok(());
        }
        let (name, bytes) = (
            format!("pieces/c{chain:05}-i{done:013}.dcd"),
            [header(layout, ledger, count), bytes].concat(),
        );
        files::write(&layout.unfinished().join(&name), &bytes)?;
        ledger.pieces.push(Part { name, hash: files::hash(&bytes) });
        Ok(())
    }
}

/// Joins the pieces of `chain` into one file, beside the work under way, if it is to have one.
pub(crate) fn join(
    layout: &CaseLayout<'_>,
    ledger: &Ledger,
    chain: usize,
) -> Result<Option<(Part, std::path::PathBuf)>, Failure> {
    let run = layout.lineage.run();
    let frames = match (run.trajectory_every, layout.framed_rung) {
        (Some(every), None) => run.iterations / every,
        // Readers refuse a file without frames.
        (Some(_), Some(_)) if !ledger.framed.is_empty() => ledger.framed.len() as u64,
        _ => return Ok(None),
    };
    let name = format!("trajectories/{}-c{chain:05}.dcd", layout.id.label());
    if let [whole] = &ledger.pieces[..]
        && whole.name == name
    {
        return Ok(Some((Part { name, hash: whole.hash.clone() }, layout.locate(whole))));
    }
    // Not under its own name: the first piece may be the published file of that name.
    let path = layout.unfinished().join(format!("joined-c{chain:05}.dcd"));
    files::create_parent(&path)?;
    files::if_present(std::fs::remove_file(&path), &path)?;
    let mut file = std::fs::File::create(&path).at(&path)?;
    file.write_all(&header(layout, ledger, frames)).at(&path)?;
    for source in ledger.pieces.iter().map(|piece| layout.locate(piece)) {
        let mut piece = std::fs::File::open(&source).at(&source)?;
        piece.read_exact(&mut [0; dcd::HEADER_BYTES]).at(&source)?;
        std::io::copy(&mut piece, &mut file).at(&path)?;
    }
    file.sync_data().at(&path)?;
    Ok(Some((Part { name, hash: files::hash_of_file(&path).at(&path)? }, path)))
}
