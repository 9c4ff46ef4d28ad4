//! What all analyses of samples share: cases in parallel, and unchanged cases left as they are.

use rayon::prelude::*;
use serde::Serialize;

use super::samples::Samples;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{Node, Problem};
use crate::stage::{Cost, Lineage, Output, Stage, Work};
use crate::store::{Stored, files};
use crate::table::{Table, Value};

/// A computation on one case's samples. What it serialises are its settings.
pub(super) trait Analysis: Serialize + Send + Sync + 'static {
    /// The name and the empty form of each table, starting with the ◆ columns.
    fn tables(&self) -> Vec<(&'static str, Table)>;

    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings) -> Result<(), Failure>;
}

/// One case's rows and warnings.
pub(super) struct Findings {
    case: CaseId,
    tables: Vec<(&'static str, Table)>,
    warnings: Vec<String>,
}

impl Findings {
    /// Adds a row, less its ◆ cells.
    pub(super) fn push(&mut self, table: &str, row: impl IntoIterator<Item = Value>) {
        let (_, table) = self
            .tables
            .iter_mut()
            .find(|(name, _)| *name == table)
            .expect("the table was declared");
        table.push(self.case.row(row));
    }

    pub(super) fn warn(&mut self, warning: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {warning}", self.case));
    }
}

struct PerCase<A> {
    analysis: A,
    samples: String,
    /// That of the samples.
    source: Lineage,
    lineage: Lineage,
}

/// The stage that applies `analysis` to the `samples` of `node`, and gives tables of `observables`.
pub(super) fn stage(
    analysis: impl Analysis,
    node: &Node,
    source: Lineage,
    observables: Vec<String>,
) -> Result<Box<dyn Stage>, Problem> {
    let lineage = Lineage { observables, ..source.clone() };
    Ok(Box::new(PerCase { analysis, samples: node.at("samples").text()?.into(), source, lineage }))
}

impl<A: Analysis> Stage for PerCase<A> {
    fn settings(&self) -> serde_json::Value {
        files::json(&self.analysis)
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        self.source.cost_of_reading(self.lineage.observables.len())
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let stored = work.input(&self.samples);
        let mut tables = self.analysis.tables();
        let read_all = |previous: &Stored| {
            tables.iter().map(|(name, _)| previous.table(name).ok()).collect::<Option<Vec<_>>>()
        };
        let earlier = work.previous.as_ref().and_then(read_all);

        work.monitor.expect_steps(self.source.cases.len() as f64);
        let analyse = |&case: &CaseId| -> Result<(String, Findings), Failure> {
            work.monitor.go_on()?;
            let (samples, label) = (Samples { stored, lineage: &self.source, case }, case.label());
            let sampled = stored.manifest.cases.get(&label).map(|record| &record.key);
            let key = work.case_key(&(
                &self.analysis,
                sampled,
                self.source.run.iterations,
                samples.parts().collect::<Vec<_>>(),
            ));
            let mut findings =
                Findings { case, tables: self.analysis.tables(), warnings: Vec::new() };
            if let Some((previous, earlier)) =
                work.previous_with(&label, &key).zip(earlier.as_ref())
            {
                for ((_, table), earlier) in findings.tables.iter_mut().zip(earlier) {
                    earlier
                        .rows()
                        .filter(|row| case.owns(row))
                        .for_each(|row| table.push(row.values()));
                }
                findings.warnings.clone_from(&previous.manifest.cases[&label].warnings);
            } else {
                self.analysis.analyse(&samples, &mut findings)?;
            }
            work.monitor.advance(1);
            Ok((key, findings))
        };
        let all: Vec<_> =
            self.source.cases.par_iter().with_max_len(1).map(analyse).collect::<Result<_, _>>()?;

        for (key, findings) in all {
            for ((_, table), (_, own)) in tables.iter_mut().zip(&findings.tables) {
                own.rows().for_each(|row| table.push(row.values()));
            }
            output.record(findings.case.label(), key, findings.warnings);
        }
        tables.iter().try_for_each(|(name, table)| output.table(name, table))
    }
}
