//! The rows of a file that count, chain by chain.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use ladderlift_estimation::end_to_end;
use ladderlift_input::Problem;
use ladderlift_records::CaseId;

use crate::columns::column::Column;
use crate::columns::source::SourceFile;
use crate::data_file::DataFile;
use crate::openmm;
use crate::rung_column::rung_column;

/// On average. An instantaneous temperature also never returns to a value, but has runs of one row.
const SHORTEST_RUNS: usize = 8;

pub(crate) struct Rows {
    /// In order of chain, and within a chain as the file had them.
    pub(crate) source: SourceFile,
    pub(crate) chains: Vec<Range<usize>>,
    /// The name of the column that tells them apart.
    pub(crate) chain_column: Option<String>,
    /// Whether each stays at one temperature, and not all at the same: then they share no τ.
    held_apart: bool,
}

impl Rows {
    /// Of the first of the `sources`, joined with the others.
    pub(crate) fn new(file: &DataFile, mut sources: Vec<SourceFile>) -> Result<Self, Problem> {
        let mut source = sources.remove(0);
        sources.into_iter().try_for_each(|other| openmm::join(&mut source, other))?;
        let mut kept = Vec::from_iter(0..source.rows());
        for (name, value) in &file.conditions {
            let holds = source.column(name)?.holds(value);
            kept.retain(|&row| holds(row));
            if kept.is_empty() {
                return Err(source.problem(format!("no row has {name} = {value}")));
            }
        }
        check_one_case(&source, &kept)?;
        leave_out_adapting(&mut source, &mut kept)?;

        let column = match &file.chain {
            Some(name) => Some(source.column(name)?),
            None => source.find(&["chain"])?,
        };
        let mut chains = match column {
            Some(column) => by_chain(column, &kept)?,
            None => rung_column(file, &source)
                .and_then(|rungs| runs_in_turn(rungs, &kept))
                .unwrap_or(vec![kept]),
        };
        chains.iter_mut().for_each(|chain| drop(chain.drain(..file.discard.min(chain.len()))));
        chains.retain(|chain| !chain.is_empty());
        if chains.is_empty() {
            return Err(source.problem(format!("no row is left after discarding {}", file.discard)));
        }
        let (chain_column, order) = (column.map(Column::name), chains.concat());
        if !order.iter().copied().eq(0..source.rows()) {
            source.take(&order);
        }
        let chains = end_to_end(chains.iter().map(Vec::len));
        let held_apart = rung_column(file, &source).is_some_and(|rungs| held_apart(rungs, &chains));
        let mut rows = Self { source, chains, chain_column, held_apart };
        rows.warn_if_time_goes_back();
        Ok(rows)
    }

    fn times(&self) -> Option<(&Column, &[f64])> {
        let column = self.source.find(&["time", "step", "steps", "iteration"]).ok()??;
        Some((column, column.numbers().ok()?))
    }

    /// Whether most rows have the time of the row before, as those of several walkers do.
    fn share_times(&self) -> bool {
        let repeats = |times: &[f64]| times.windows(2).filter(|pair| pair[0] == pair[1]).count();
        self.times().is_some_and(|(_, times)| 5 * repeats(times) > 2 * times.len())
    }

    /// Why no column has one τ, if so.
    pub(crate) fn doubt(&self) -> Option<String> {
        let apart = "the chains are at different fixed temperatures; choose one with `--where`";
        let mixed = "rows share their times, as if of several chains; \
            name the column that tells them apart with `--chain`";
        self.share_times().then_some(mixed).or(self.held_apart.then_some(apart)).map(String::from)
    }

    /// Why the rows cannot show how the energy relaxes from one rung move to the next, if so.
    pub(crate) fn obstacle_to_memory(&self) -> Option<String> {
        if !openmm::temperatures(&self.source).is_empty() {
            return Some(
                "this log has the temperature after each move, not that at which the steps ran"
                    .into(),
            );
        }
        let (column, times) = self.times()?;
        let pairs = self.chains.iter().flat_map(|chain| times[chain.clone()].windows(2));
        let mut steps = Vec::from_iter(pairs.map(|pair| pair[1] - pair[0]));
        let (count, middle) = (steps.len(), steps.len().checked_sub(1)? / 2);
        let usual = *steps.select_nth_unstable_by(middle, f64::total_cmp).1;
        let even = steps.iter().filter(|&step| (step - usual).abs() < 0.5 * usual).count();
        if 10 * even < 9 * count {
            return Some(format!(
                "by `{}`, the rows do not follow each other evenly in time",
                column.name()
            ));
        }
        (column.heading.key == "iteration" && usual > 1.0)
            .then(|| format!("the rows lie {usual} iterations apart"))
    }

    fn warn_if_time_goes_back(&mut self) {
        let Some((column, times)) = self.times() else { return };
        let mut rows = self.chains.iter().flat_map(|chain| chain.start + 1..chain.end);
        if let Some(row) = rows.find(|&row| times[row] < times[row - 1]) {
            let (name, place) = (column.name(), column.place(row));
            self.source.warn(format!("`{name}` goes back at {place}; the rows are taken as one series, in the file's order"));
        }
    }
}

/// The runs of a file that holds one temperature after another, and never returns to one.
fn runs_in_turn(rungs: &Column, kept: &[usize]) -> Option<Vec<Vec<usize>>> {
    let (labels, mut seen) = (Vec::from_iter(rungs.identities()), HashSet::new());
    let runs = || kept.chunk_by(|&a, &b| labels[a] == labels[b]);
    let in_turn =
        runs().all(|run| seen.insert(labels[run[0]])) && SHORTEST_RUNS * seen.len() <= kept.len();
    in_turn.then(|| runs().map(Vec::from).collect())
}

fn held_apart(rungs: &Column, chains: &[Range<usize>]) -> bool {
    let labels = Vec::from_iter(rungs.identities());
    let stays = |chain: &Range<usize>| chain.clone().all(|row| labels[row] == labels[chain.start]);
    chains.iter().all(stays) && labels.iter().any(|label| *label != labels[0])
}

fn by_chain(column: &Column, kept: &[usize]) -> Result<Vec<Vec<usize>>, Problem> {
    let (labels, mut places, mut chains) =
        (Vec::from_iter(column.identities()), HashMap::new(), Vec::new());
    let missing = ["", "nan"].map(|word| column.holds(word));
    for &row in kept {
        let place = *places.entry(labels[row]).or_insert(chains.len());
        if place == chains.len() {
            if missing.iter().any(|is_missing| is_missing(row)) {
                return Err(column.problem(row, "this row has no chain"));
            }
            chains.push(Vec::new());
        }
        chains[place].push(row);
    }
    Ok(chains)
}

/// Our own tables of samples may hold a whole sweep.
fn check_one_case(source: &SourceFile, kept: &[usize]) -> Result<(), Problem> {
    let columns = CaseId::COLUMNS.map(|name| source.find(&[name]).ok().flatten());
    for column in columns.iter().flatten().filter(|_| columns[2].is_some()) {
        let labels = Vec::from_iter(column.identities());
        if let Some(&row) = kept.iter().find(|&&row| labels[row] != labels[kept[0]]) {
            return Err(column.problem(
                row,
                format!("another case begins; choose one with `--where {}=…`", column.name()),
            ));
        }
    }
    Ok(())
}

/// Rows that a column `adapting` marks, or in which OpenMM's weights still move.
fn leave_out_adapting(source: &mut SourceFile, kept: &mut Vec<usize>) -> Result<(), Problem> {
    let (before, moving) = (kept.len(), openmm::adapting_rows(source)?);
    if let Some(column) = source.find(&["adapting"])? {
        let marks = ["1", "true"].map(|mark| column.holds(mark));
        kept.retain(|&row| !marks.iter().any(|marked| marked(row)));
    }
    if 2 * moving > source.rows() {
        source.warn("the weights still moved in the second half of the run, which may bias every result; run longer, or fix the weights");
    }
    kept.retain(|&row| row >= moving.min(source.rows() / 2));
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

/// Whether the column only counts the rows, or names their chain.
pub(crate) fn is_counter(rows: &Rows, column: &Column) -> bool {
    ["time", "step", "steps", "iteration", "frame", "index"].contains(&column.heading.key.as_str())
        || rows.chain_column == Some(column.name())
}
