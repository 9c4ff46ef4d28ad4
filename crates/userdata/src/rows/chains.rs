//! Which rows of one file count, and to which chain each belongs.

use std::collections::{HashMap, HashSet};

use ladderlift_tables::records::CaseId;

use super::clock::Clock;
use super::{replicas, restarts};
use crate::columns::names::{ADAPTING, CHAIN};
use crate::columns::{Column, RowIndex, SourceFile};
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::openmm;

/// Runs have at least so many rows on average. An instantaneous temperature also never returns to a value, but has runs of one row.
const SHORTEST_RUNS: usize = 8;

/// A chain's length, and its name if the file has several.
type Chain = (usize, Option<String>);

/// Leaves in the `source` only the rows that count, chain after chain.
///
/// Returns the chains, and whether they are replicas whose rows came in turn.
pub(super) fn arrange(
    layout: &Layout,
    source: &mut SourceFile,
) -> Result<(Vec<Chain>, bool), Problem> {
    let mut kept = Vec::from_iter(0..source.rows() as RowIndex);
    for (name, value) in &layout.conditions {
        let holds = source.column(name)?.holds(value);
        kept.retain(|&row| holds(row as usize));
        if kept.is_empty() {
            return Err(source.problem(format!("no row has {name} = {value}")));
        }
    }
    check_one_case(source, &kept)?;
    leave_out_adapting(source, &mut kept)?;

    let (column, rungs) =
        (source.chosen(layout.chain.as_ref(), &[CHAIN])?, layout.rung_column(source));
    let mut chains = match column {
        Some(column) => by_chain(column, kept)?,
        None => rungs.and_then(|rungs| runs_in_turn(rungs, &kept)).unwrap_or(vec![kept]),
    };
    let name = |chain: &Vec<RowIndex>| match (column, rungs.filter(|_| chains.len() > 1)) {
        (Some(column), _) => Some(format!("chain {}", column.text(chain[0] as usize))),
        (_, rungs) => {
            rungs.map(|own| format!("the run at {} = {}", own.name(), own.text(chain[0] as usize)))
        }
    };
    let mut names = Vec::from_iter(chains.iter().map(name));
    let ensembles = Clock::of(source)?.zip(rungs).and_then(|(clock, rungs)| {
        let ensembles = chains.iter().map(|chain| replicas::interleaved(clock, rungs, chain));
        ensembles.collect::<Option<Vec<_>>>()
    });
    let were_interleaved = ensembles.is_some();
    if let Some(ensembles) = ensembles {
        let of_chain = |name: &Option<String>| {
            name.as_ref().map_or(String::new(), |name| format!(" of {name}"))
        };
        let named = |(own, name): (&Vec<_>, _)| {
            (0..own.len()).map(move |at| Some(format!("replica {at}{}", of_chain(name))))
        };
        names = ensembles.iter().zip(&names).flat_map(named).collect();
        chains = ensembles.concat();
    }
    restarts::mend(source, &mut chains)?;
    chains.iter_mut().for_each(|chain| drop(chain.drain(..layout.discard.min(chain.len()))));
    let found =
        Vec::from_iter(chains.iter().map(Vec::len).zip(names).filter(|&(length, _)| length > 0));
    if found.is_empty() {
        return Err(source.problem(format!("no row is left after discarding {}", layout.discard)));
    }
    if !chains.iter().flatten().copied().eq(0..source.rows() as RowIndex) {
        let order = Vec::from_iter(chains.into_iter().flatten());
        source.take(&order);
    }
    Ok((found, were_interleaved))
}

/// The runs of a file that holds one temperature after another, and never returns to one.
fn runs_in_turn(rungs: &Column, kept: &[RowIndex]) -> Option<Vec<Vec<RowIndex>>> {
    let (label, mut seen) = (|row: RowIndex| rungs.identity(row as usize), HashSet::new());
    let runs = || kept.chunk_by(|&a, &b| label(a) == label(b));
    let is_new =
        |run: &[RowIndex]| seen.insert(label(run[0])) && SHORTEST_RUNS * seen.len() <= kept.len();
    runs().all(is_new).then(|| runs().map(Vec::from).collect())
}

fn by_chain(column: &Column, kept: Vec<RowIndex>) -> Result<Vec<Vec<RowIndex>>, Problem> {
    let (mut places, mut chains) = (HashMap::new(), Vec::<Vec<RowIndex>>::new());
    let (label, missing) =
        (|row: RowIndex| column.identity(row as usize), ["", "nan"].map(|word| column.holds(word)));
    for rows in kept.chunk_by(|&a, &b| label(a) == label(b)) {
        let place = *places.entry(label(rows[0])).or_insert(chains.len());
        if place == chains.len() {
            if missing.iter().any(|is_missing| is_missing(rows[0] as usize)) {
                return Err(column.problem(rows[0] as usize, "this row has no chain"));
            }
            chains.push(Vec::new());
        }
        chains[place].extend(rows);
    }
    Ok(chains)
}

/// Our own tables of samples may hold a whole sweep.
fn check_one_case(source: &SourceFile, kept: &[RowIndex]) -> Result<(), Problem> {
    let columns = CaseId::COLUMNS.map(|name| source.find(&[name]).ok().flatten());
    for column in columns.iter().flatten().filter(|_| columns[2].is_some()) {
        let mut rows = kept.iter().map(|&row| row as usize);
        let first = column.identity(kept[0] as usize);
        if let Some(row) = rows.find(|&row| column.identity(row) != first) {
            let cause =
                format!("another case begins; choose one with `--where {}=…`", column.name());
            return Err(column.problem(row, cause));
        }
    }
    Ok(())
}

/// Rows that a column `adapting` marks, or in which OpenMM's weights still move.
fn leave_out_adapting(source: &mut SourceFile, kept: &mut Vec<RowIndex>) -> Result<(), Problem> {
    let (before, moving) = (kept.len(), openmm::adapting_rows(source)?);
    if let Some(column) = source.find(&[ADAPTING])? {
        let marks = ["1", "true"].map(|mark| column.holds(mark));
        kept.retain(|&row| !marks.iter().any(|marked| marked(row as usize)));
    }
    // The last rows always lie near the last weights.
    if 10 * moving > 9 * source.rows() {
        return Err(source.problem("the weights still moved at the end of the run, so no rows are in equilibrium; run longer, or fix the weights"));
    }
    kept.drain(..kept.partition_point(|&row| (row as usize) < moving));
    match before - kept.len() {
        _ if kept.is_empty() => {
            return Err(source.problem("every row was taken while the weights still moved"));
        }
        0 => {}
        count => {
            source.warn(format!("{count} rows taken while the weights still moved are left out"))
        }
    }
    Ok(())
}
