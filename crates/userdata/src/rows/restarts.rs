//! Rows whose time goes back: those of a restart, of a further run, or of parts in the wrong order.

use super::clock::Clock;
use crate::columns::{RowIndex, SourceFile};
use crate::error::Problem;

/// Restarts lie at least so many rows apart, on average.
const BETWEEN_RESTARTS: usize = 8;
/// A run that was started afresh repeats the earlier one if so many of its first rows are the same.
const ROWS_COMPARED: usize = 4;

/// What was done to the chains of a file, each with the first row at which it was.
#[derive(Default)]
struct Mended {
    /// This also has the number of rows that were replaced.
    replaced: Option<(RowIndex, usize)>,
    started_again: Option<RowIndex>,
    sorted: Option<RowIndex>,
}

/// Puts the rows of each chain in order of time. Those after a restart replace those that they overlap.
pub(super) fn mend(source: &mut SourceFile, chains: &mut [Vec<RowIndex>]) -> Result<(), Problem> {
    let Some(clock) = Clock::of(source)? else { return Ok(()) };
    let mut mended = Mended::default();
    chains.iter_mut().try_for_each(|chain| mended.chain(source, clock, chain))?;
    let back = |row: RowIndex| {
        format!("`{}` goes back at {}", clock.column.name(), clock.column.places.name(row as usize))
    };
    let warnings = [
        mended.replaced.map(|(row, count)| {
            let rows = if count == 1 { "row that they overlap".into() } else { format!("{count} rows that they overlap") };
            format!("{}, as after a restart; the later rows replace the {rows}", back(row))
        }),
        mended.started_again.map(|row| {
            format!("{} to its start, with other values; the runs are taken as one series, in the file's order", back(row))
        }),
        mended.sorted.map(|row| format!("{}; the rows are put in its order", back(row))),
    ];
    warnings.into_iter().flatten().for_each(|warning| source.warn(warning));
    Ok(())
}

impl Mended {
    fn chain(
        &mut self,
        source: &SourceFile,
        clock: Clock<'_>,
        chain: &mut Vec<RowIndex>,
    ) -> Result<(), Problem> {
        let time = |row: &RowIndex| clock.times[*row as usize];
        let pairs = || chain.windows(2).map(|pair| (time(&pair[0]), time(&pair[1]), pair[1]));
        let Some((.., first_back)) = pairs().find(|(before, now, _)| now <= before) else {
            return Ok(());
        };
        if clock.even_spacing(chain.iter().map(time)).is_some()
            || clock.has_walkers(source, chain.iter().map(|&row| row as usize))
        {
            return Ok(());
        }
        let mut sorted = chain.clone();
        sorted.sort_by(|a, b| time(a).total_cmp(&time(b)));
        let differ = sorted.windows(2).all(|pair| time(&pair[0]) < time(&pair[1]));
        if differ && clock.even_spacing(sorted.iter().map(time)).is_some() {
            (*chain, self.sorted) = (sorted, self.sorted.or(Some(first_back)));
        } else if BETWEEN_RESTARTS * pairs().filter(|(before, now, _)| now <= before).count()
            <= chain.len()
        {
            *chain = self.without_replaced(source, clock, chain)?;
        }
        Ok(())
    }

    fn without_replaced(
        &mut self,
        source: &SourceFile,
        clock: Clock<'_>,
        chain: &[RowIndex],
    ) -> Result<Vec<RowIndex>, Problem> {
        let time = |row: &RowIndex| clock.times[*row as usize];
        let (mut kept, mut start) = (Vec::<RowIndex>::with_capacity(chain.len()), 0);
        for (at, row) in chain.iter().enumerate() {
            if let Some(reached) = kept.last().map(time).filter(|&reached| time(row) <= reached) {
                let from = start + kept[start..].partition_point(|own| time(own) < time(row));
                let overlapped = kept.len() - from;
                if overlapped > 1 && chain.get(at + 1).is_some_and(|next| time(next) > reached) {
                    let cause = format!("{} is out of line with the rows around it", time(row));
                    return Err(clock.column.problem(*row as usize, cause));
                }
                if from > start || repeats(source, &kept[start..], &chain[at..]) {
                    kept.truncate(from);
                    self.replaced.get_or_insert((*row, 0)).1 += overlapped;
                } else {
                    (start, self.started_again) = (kept.len(), self.started_again.or(Some(*row)));
                }
            }
            kept.push(*row);
        }
        Ok(kept)
    }
}

/// Independent runs may share their first row, so that one is not compared.
fn repeats(source: &SourceFile, earlier: &[RowIndex], later: &[RowIndex]) -> bool {
    let same = |(&a, &b): (&RowIndex, &RowIndex)| {
        let mut columns = source.columns.iter().filter(|column| column.is_read());
        columns.all(|column| column.identity(a as usize) == column.identity(b as usize))
    };
    (earlier.len() == 1 || later.len() > 1)
        && earlier.iter().zip(later).take(ROWS_COMPARED).skip(1).all(same)
}
