//! What all analyses of samples share: cases in parallel, and unchanged models left as they are.

use std::collections::BTreeMap;

use ladderlift_reweighting::{CaseSummary, contradictions};
use ladderlift_tables::records::{CaseId, Record, STEPS, SampleCost, distinct, grouped};
use ladderlift_tables::store::{Failure, Naming, Stored, Table, files, joined};
use ladderlift_userdata::Problem;
use rayon::prelude::*;
use serde::Serialize;

use crate::analyses::case_samples::Samples;
use crate::analyses::cost;
use crate::analyses::cost::Demand;
use crate::analyses::efficiency::{PlainStage, give_gains};
use crate::stage::{Cost, Lineage, Output, Stage, Work};
use crate::yaml::Node;

/// A computation on one case's samples. What it serialises are its settings.
pub(crate) trait Analysis: Serialize + Send + Sync + 'static {
    /// Whether it treats periodic observables apart, though its own settings do not name them.
    const DEPENDS_ON_PERIODS: bool = false;
    /// Whether it fills the findings' witness, so that the cases of one model check each other.
    const COMPARES_CASES: bool = false;

    /// Adds each of its tables to the `findings` once, with the same columns for every case.
    fn analyse(&self, samples: &Samples<'_>, findings: &mut Findings<'_>) -> Result<(), Failure>;

    /// The stage whose plain runs its gains are measured against, beside its own.
    fn plain_stage(&self) -> Option<&PlainStage> {
        None
    }

    /// What it asks of each case, for the dry run. The `lineage` is its own.
    fn demand(&self, lineage: &Lineage) -> Demand {
        Demand::of_series(lineage.observables.len())
    }
}

/// One case's rows and warnings.
pub(crate) struct Findings<'a> {
    case: &'a CaseId,
    naming: Naming<'a>,
    /// They lack the case's columns.
    tables: Vec<(&'a str, Table)>,
    /// They may repeat, since each of many β can add the same one.
    warnings: Vec<String>,
    /// What the other cases of its model will see of it, if there are any.
    pub(crate) witness: Option<CaseSummary>,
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
    /// Each case's rows are under its label.
    cases: BTreeMap<String, Table>,
    /// It stands for a case that has no rows.
    none: Table,
}

impl<'a> Earlier<'a> {
    /// There are none if any table is damaged.
    fn all(stored: &'a Stored, naming: Naming<'_>) -> Option<Vec<Self>> {
        let read = |name| {
            let table = stored.table(name).ok()?;
            let keys = Vec::from_iter(CaseId::COLUMNS.into_iter().chain(naming.swept.keys()));
            let cases = naming.split(&table, &[]).ok()?.into_iter();
            let cases = cases.map(|(case, own)| (case.label(), own)).collect();
            Some(Self { name, cases, none: table.emptied().without(&keys) })
        };
        let names = stored.manifest.files.keys();
        names.filter_map(|name| name.strip_suffix(".parquet")).map(read).collect()
    }

    fn of(&self, case: &CaseId) -> (&'a str, Table) {
        (self.name, self.cases.get(&case.label()).unwrap_or(&self.none).clone())
    }
}

impl<A: Analysis> PerCase<A> {
    /// The key and the findings of each of these `cases`, which check each other.
    fn of_model<'a>(
        &'a self,
        cases: &[&'a CaseId],
        work: &Work<'_>,
        earlier: Option<&[Earlier<'a>]>,
    ) -> Result<Vec<(String, Findings<'a>)>, Failure> {
        let (stored, naming) = (work.input(&self.samples), self.source.naming());
        let own_key = |case: &&CaseId| {
            let samples = Samples::new(stored, &self.source, case);
            let sampled = stored.manifest.cases.get(&case.label()).map(|record| &record.key);
            let (parts, periods) =
                (Vec::from_iter(samples.parts()), work.recipe.settings.get("periods"));
            let what = (&self.analysis, sampled, samples.run.iterations, parts, periods);
            work.case_key(work.recipe.kind_version, &what, &[])
        };
        let key = files::hash_of_value(&Vec::from_iter(cases.iter().map(own_key)));
        let blank = |case| Findings {
            case,
            naming,
            tables: Vec::new(),
            warnings: Vec::new(),
            witness: None,
        };
        let kept = |&case: &&'a CaseId| {
            let warnings = work.previous_with(&case.label(), &key)?.manifest.cases[&case.label()]
                .warnings
                .clone();
            let tables = earlier?.iter().map(|table| table.of(case)).collect();
            Some(Findings { tables, warnings, ..blank(case) })
        };
        let analyse = |case: &'a CaseId, contradiction: Option<String>| {
            work.monitor.go_on()?;
            let witness = (cases.len() > 1 && contradiction.is_none()).then(CaseSummary::default);
            let mut findings = Findings { witness, ..blank(case) };
            let samples = Samples { contradiction, ..Samples::new(stored, &self.source, case) };
            self.analysis.analyse(&samples, &mut findings)?;
            Ok::<_, Failure>(findings)
        };
        let mut all = match cases.iter().map(kept).collect::<Option<Vec<_>>>() {
            Some(kept) => {
                work.monitor.advanced(cases.len() as u64);
                kept
            }
            None => {
                let first = |&case| analyse(case, None).inspect(|_| work.monitor.advanced(1));
                cases.par_iter().with_max_len(1).map(first).collect::<Result<_, _>>()?
            }
        };
        let witnesses =
            all.iter_mut().filter_map(|own| Some((own.case.to_string(), own.witness.take()?)));
        let witnesses = Vec::from_iter(witnesses);
        let causes = contradictions(&witnesses);
        all.par_iter_mut()
            .zip(causes)
            .filter(|own| own.1.is_some())
            .try_for_each(|(own, cause)| analyse(own.case, cause).map(|again| *own = again))?;
        all.iter_mut().for_each(|own| own.tables.sort_by_key(|(name, _)| *name));
        Ok(all.into_iter().map(|own| (key.clone(), own)).collect())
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
        cost::of_analysis(&self.source, &self.analysis.demand(&self.lineage))
    }

    fn reads_samples(&self) -> bool {
        true
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let naming = self.source.naming();
        let earlier = work.previous.as_ref().and_then(|previous| Earlier::all(previous, naming));
        work.monitor.expect_steps(self.source.cases.len() as f64);
        let models = grouped(&self.source.cases, |case| {
            if A::COMPARES_CASES { case.swept.without(STEPS).suffix() } else { case.label() }
        });
        let found = models.par_iter().with_max_len(1);
        let found = found.map(|(_, cases)| self.of_model(cases, work, earlier.as_deref()));
        let mut all = Vec::from_iter(found.collect::<Result<Vec<_>, _>>()?.into_iter().flatten());
        let places = BTreeMap::from_iter(self.source.cases.iter().map(CaseId::label).zip(0..));
        all.sort_by_cached_key(|(_, own)| places[&own.case.label()]);
        for (index, (name, _)) in all[0].1.tables.iter().enumerate() {
            let cases = all.iter().map(|(_, own)| (own.case, own.tables[index].1.clone()));
            let table = joined(cases)?;
            if *name == SampleCost::TABLE {
                let mut costs = naming.read(&table)?;
                give_gains(&mut costs, self.analysis.plain_stage(), work)?;
                output.rows(&self.source, &costs)?;
            } else {
                output.table(name, &table)?;
            }
        }
        for (key, own) in all {
            output.record(own.case.label(), key, distinct(own.warnings));
        }
        Ok(())
    }
}
