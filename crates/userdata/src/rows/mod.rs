//! The rows of a user's files that count, chain by chain.

mod chains;
mod clock;
mod listed;
mod replicas;
mod restarts;
mod statements;
mod timing;

use std::ops::Range;

use ladderlift_reweighting::end_to_end;

use self::timing::Timing;
use crate::columns::names::CHAIN;
use crate::columns::{Column, SourceFile};
use crate::energy::EnergyTerms;
use crate::error::Problem;
use crate::layout::Layout;
use crate::programs::openmm;

/// What was read from disk.
pub struct Files {
    /// Each file has its table, and any others that are matched to it by step.
    pub tables: Vec<Vec<SourceFile>>,
    /// The table of each replica's state, if the user names one.
    pub states: Option<SourceFile>,
}

pub struct Rows {
    /// Its rows are in order of chain, and within a chain in order of time.
    pub source: SourceFile,
    pub chains: Vec<Range<usize>>,
    /// What messages call each chain.
    pub chain_names: Vec<String>,
    pub(crate) timing: Timing,
    pub(crate) terms: EnergyTerms,
    /// Whether the chains came as files, as columns or row by row in turn, and so may have run together.
    pub(crate) lie_side_by_side: bool,
    /// The name of the column that tells chains apart.
    chain_column: Option<String>,
    /// Whether each stays at one temperature, and not all at the same: then they share no τ.
    held_apart: bool,
}

impl Rows {
    /// The rows as plain series.
    pub fn new(layout: &Layout, Files { tables, states }: Files) -> Result<Self, Problem> {
        let several = tables.len() > 1;
        let sources = tables.into_iter().map(joined).collect::<Result<_, _>>()?;
        Self::arranged(layout, listed::with_states(layout, sources, states)?, several)
    }

    /// The rows as samples on a ladder, with all that the files say of their rungs and energies.
    pub fn tempered(layout: &Layout, Files { tables, states }: Files) -> Result<Self, Problem> {
        let (several, mut sources) = (tables.len() > 1, Vec::new());
        for tables in tables {
            match openmm::is_exchange_log(&tables[0]) {
                true => sources.extend(openmm::replicas(layout, tables)?),
                false => sources.push(joined(tables)?),
            }
        }
        let mut rows =
            Self::arranged(layout, statements::heeded(layout, sources, states)?, several)?;
        rows.terms = EnergyTerms::of(layout, &mut rows.source, &rows.chains)?;
        Ok(rows)
    }

    fn arranged(layout: &Layout, sources: Vec<SourceFile>, several: bool) -> Result<Self, Problem> {
        let (mut all, mut lengths, mut chain_names) = (None::<SourceFile>, Vec::new(), Vec::new());
        let mut lie_side_by_side = sources.len() > 1;
        for mut source in sources {
            let (chains, were_interleaved) = chains::arrange(layout, &mut source)?;
            lie_side_by_side |= were_interleaved;
            for (length, name) in chains {
                let file = source.file.display();
                lengths.push(length);
                chain_names.push(match name {
                    Some(name) if several => format!("{name} of {file}"),
                    name => name.unwrap_or_else(|| file.to_string()),
                });
            }
            match &mut all {
                Some(all) => all.append(source)?,
                None => all = Some(source),
            }
        }
        let mut source = all.expect("there is at least one file");
        let chains = end_to_end(lengths.into_iter());
        let timing = Timing::of(&source, &chains)?;
        if let Some(gap) = &timing.gap {
            let file = if several { String::new() } else { format!("{}: ", source.file.display()) };
            source.warnings.push(format!("{file}{gap}, for too few rows to matter"));
        }
        let chain_column = source.chosen(layout.chain.as_ref(), &[CHAIN])?.map(Column::name);
        let held_apart =
            layout.rung_column(&source).is_some_and(|rungs| held_apart(rungs, &chains));
        Ok(Self {
            source,
            chains,
            chain_names,
            timing,
            terms: EnergyTerms::default(),
            lie_side_by_side,
            chain_column,
            held_apart,
        })
    }

    /// Whether the column only counts the rows, or names their chain.
    pub fn is_counter(&self, column: &Column) -> bool {
        column.heading.is_counter() || self.chain_column == Some(column.name())
    }

    /// A column's `values`, chain by chain.
    pub(crate) fn by_chain<'v>(&self, values: &'v [f64]) -> Vec<&'v [f64]> {
        self.chains.iter().map(|chain| &values[chain.clone()]).collect()
    }

    /// Why no column has one τ, if so.
    pub fn doubt(&self) -> Option<String> {
        let apart = "the chains are at different fixed temperatures; choose one with `--where`";
        let mixed = "rows share their times, as if of several chains; \
            name the column that tells them apart with `--chain`";
        let uneven =
            |place| format!("{place}; τ needs evenly spaced rows, so analyse each part alone");
        let doubt = self.timing.is_shared.then_some(mixed).or(self.held_apart.then_some(apart));
        doubt.map(String::from).or(self.timing.uneven.as_ref().map(uneven))
    }
}

/// The first of the `tables`, with the columns of the others. Restarts are mended first, so that steps match.
fn joined(mut tables: Vec<SourceFile>) -> Result<SourceFile, Problem> {
    if tables.len() > 1 {
        for table in &mut tables {
            let mut rows = [Vec::from_iter(0..table.rows() as u32)];
            restarts::mend(table, &mut rows)?;
            table.take(&rows[0]);
        }
    }
    let mut source = tables.remove(0);
    tables.into_iter().try_for_each(|other| openmm::join(&mut source, other))?;
    Ok(source)
}

fn held_apart(rungs: &Column, chains: &[Range<usize>]) -> bool {
    let stays = |chain: &Range<usize>| {
        chain.clone().all(|row| rungs.identity(row) == rungs.identity(chain.start))
    };
    chains.iter().all(stays) && rungs.varies()
}
