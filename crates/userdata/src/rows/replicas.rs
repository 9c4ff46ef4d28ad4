//! Replica exchange as it lies on disk: rows that share their times, and tables of each replica's state.

use super::clock::Clock;
use crate::columns::{Cells, Column, RowIndex, STEP, SourceFile};
use crate::error::Problem;
use crate::programs::openmm::is_replica_state;

/// The replicas of a `chain` that has one row for each of its `rungs` at every time, if it is such a one.
///
/// A replica is known by its place among the rows of one time.
pub(super) fn interleaved(
    clock: Clock<'_>,
    rungs: &Column,
    chain: &[RowIndex],
) -> Option<Vec<Vec<RowIndex>>> {
    let ladder = |rows: &[RowIndex]| {
        let mut ladder = Vec::from_iter(rows.iter().map(|&row| rungs.identity(row as usize)));
        ladder.sort_unstable();
        ladder.dedup();
        ladder
    };
    let times = || chain.chunk_by(|&a, &b| clock.times[a as usize] == clock.times[b as usize]);
    let whole = Some(ladder(times().next()?)).filter(|whole| whole.len() > 1)?;
    // A run that was killed may lack some rows of its last time.
    let last = times().next_back()?;
    let is_whole = |rows: &[RowIndex]| rows.len() == whole.len() && ladder(rows) == whole;
    let is_cut = |rows: &[RowIndex]| std::ptr::eq(rows, last) && rows.len() < whole.len();
    let replica = |place: usize| chain.iter().copied().skip(place).step_by(whole.len()).collect();
    (chain.len() > 2 * whole.len() && times().all(|rows| is_whole(rows) || is_cut(rows)))
        .then(|| (0..whole.len()).map(replica).collect())
}

/// The state of each row of one replica's `source`, from its `column` in the table of `states`.
///
/// LAMMPS writes that table after each swap, so a row's steps ran in the last state before its time.
/// OpenMM writes it before the swap, so they ran in the first state at or after it.
pub(super) fn states_of(
    source: &SourceFile,
    states: &SourceFile,
    column: &Column,
) -> Result<Cells, Problem> {
    let mut clocks = None;
    for keys in [&STEP[..], &["time"]] {
        clocks = clocks.or(Clock::named(source, keys)?.zip(Clock::named(states, keys)?));
    }
    let Some((own, swaps)) = clocks else {
        let other = states.file.display();
        return Err(source.problem(format!("it shares no column of steps or times with {other}")));
    };
    if let Some(row) = swaps.times.windows(2).position(|pair| pair[1] < pair[0]) {
        return Err(swaps.column.problem(row + 1, "it goes back; keep only one run in this file"));
    }
    let (values, last) = (column.numbers()?, swaps.times[swaps.times.len() - 1]);
    let interval = swaps.times.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max);
    let (mut cells, is_before_swaps) = (Cells::default(), is_replica_state(column));
    for (row, &time) in own.times.iter().enumerate() {
        if !(swaps.times[0] - interval..=last + interval).contains(&time) {
            let cause = format!("{} has no states for {time}", states.file.display());
            return Err(own.column.problem(row, cause));
        }
        let next = swaps.times.partition_point(|&swap| swap < time);
        let at = if is_before_swaps { next.min(values.len() - 1) } else { next.saturating_sub(1) };
        cells.push_number(values[at]);
    }
    Ok(cells)
}
