//! What all analyses of samples share: cases in parallel, and unchanged cases left as they are.

use ladderlift_input::{Node, Problem};
use ladderlift_records::CaseId;
use ladderlift_stage::{Cost, Lineage, Output, Stage, Work};
use ladderlift_store::{Failure, Naming, Record, Stored, Table, files, joined};
use rayon::prelude::*;
use serde::Serialize;

use crate::case_samples::Samples;

/// A computation on one case's samples. What it serialises are its settings.
pub(crate) trait Analysis: Serialize + Send + Sync + 'static {
    /// Whether it treats periodic observables apart, though its own settings do not name them.
    const DEPENDS_ON_PERIODS: bool = false;

    /// Adds each of its tables to the `findings` once, with the same columns for every case.
    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure>;
}

/// One case's rows and warnings.
pub(crate) struct Findings<'a> {
    case: &'a CaseId,
    naming: Naming<'a>,
    /// They lack the case's columns.
    tables: Vec<(&'a str, Table)>,
    warnings: Vec<String>,
}

impl Findings<'_> {
    pub(crate) fn add<R: Record>(&mut self, rows: &[R]) -> Result<(), Failure> {
        self.tables.push((R::TABLE, self.naming.table(rows)?));
        Ok(())
    }

    pub(crate) fn warn(&mut self, warning: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {warning}", self.case));
    }
}

struct PerCase<A> {
    analysis: A,
    samples: String,
    /// The lineage of the samples.
    source: Lineage,
    lineage: Lineage,
}

/// The stage that applies `analysis` to the `samples` of `node`, and gives tables of `observables`.
pub(crate) fn per_case(
    analysis: impl Analysis,
    node: &Node,
    source: Lineage,
    observables: Vec<String>,
) -> Result<Box<dyn Stage>, Problem> {
    let lineage = Lineage { observables, ..source.clone() };
    Ok(Box::new(PerCase { analysis, samples: node.at("samples").text()?.into(), source, lineage }))
}

/// A table of the result that is being replaced.
struct Earlier<'a> {
    name: &'a str,
    cases: Vec<(CaseId, Table)>,
    /// It stands for a case that has no rows.
    none: Table,
}

impl<'a> Earlier<'a> {
    /// `None` if any table is damaged.
    fn all(stored: &'a Stored, naming: Naming<'_>) -> Option<Vec<Self>> {
        let read = |name| {
            let table = stored.table(name).ok()?;
            let keys = Vec::from_iter(CaseId::COLUMNS.into_iter().chain(naming.swept.keys()));
            Some(Self {
                name,
                cases: naming.split(&table, &[]).ok()?,
                none: table.emptied().without(&keys),
            })
        };
        stored
            .manifest
            .files
            .keys()
            .filter_map(|name| name.strip_suffix(".parquet"))
            .map(read)
            .collect()
    }

    fn of(&self, case: &CaseId) -> (&'a str, Table) {
        let own = self.cases.iter().find(|(own, _)| own == case);
        (self.name, own.map_or(&self.none, |(_, table)| table).clone())
    }
}

impl<A: Analysis> Stage for PerCase<A> {
    /// An observable's period changes what is found of it, so it counts as a setting.
    fn settings(&self) -> serde_json::Value {
        let mut settings = files::json(&self.analysis);
        for name in self.lineage.observables.iter().filter(|_| A::DEPENDS_ON_PERIODS) {
            if let Some(period) = self.source.system().period(name) {
                settings["periods"][name] = [period.from, period.length].into();
            }
        }
        settings
    }

    fn lineage(&self) -> Option<&Lineage> {
        Some(&self.lineage)
    }

    fn cost(&self, _: Option<&Work<'_>>) -> Cost {
        let runs = self.source.cases.iter().map(|case| self.source.variant(case).run);
        let rows: f64 = runs.map(|run| run.chains as f64 * run.rows() as f64).sum();
        Cost {
            core_seconds: 6e-8 * rows * self.lineage.observables.len() as f64,
            ..Cost::default()
        }
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let (stored, naming) = (work.input(&self.samples), self.source.naming());
        let earlier = work.previous.as_ref().and_then(|previous| Earlier::all(previous, naming));
        work.monitor.expect_steps(self.source.cases.len() as f64);
        let analyse = |case| -> Result<(String, Findings<'_>), Failure> {
            work.monitor.go_on()?;
            let samples = Samples::new(work, stored, &self.source, case);
            let label = case.label();
            let sampled = stored.manifest.cases.get(&label).map(|record| &record.key);
            let parts: Vec<_> = samples.parts().collect();
            let key = work.case_key(&(&self.analysis, sampled, samples.run.iterations, parts));
            let periods = work.recipe.settings.get("periods");
            let key = periods.map_or(key.clone(), |periods| files::hash_of_value(&(key, periods)));
            let mut findings = Findings { case, naming, tables: Vec::new(), warnings: Vec::new() };
            match work.previous_with(&label, &key).zip(earlier.as_ref()) {
                Some((previous, earlier)) => {
                    findings.tables = earlier.iter().map(|table| table.of(case)).collect();
                    findings.warnings.clone_from(&previous.manifest.cases[&label].warnings);
                }
                None => self.analysis.analyse(&samples, &mut findings)?,
            }
            findings.tables.sort_by_key(|(name, _)| *name);
            work.monitor.advanced(1);
            Ok((key, findings))
        };
        let all: Vec<_> =
            self.source.cases.par_iter().with_max_len(1).map(analyse).collect::<Result<_, _>>()?;
        for (index, (name, _)) in all[0].1.tables.iter().enumerate() {
            let cases = all.iter().map(|(_, own)| (own.case, own.tables[index].1.clone()));
            output.table(name, &joined(cases)?)?;
        }
        all.into_iter().for_each(|(key, own)| output.record(own.case.label(), key, own.warnings));
        Ok(())
    }
}
