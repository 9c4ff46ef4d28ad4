//! One case's samples, as the analyses read them.

use ladderlift_tables::records::{CHAIN, CaseId, ITERATION, RUNG};
use ladderlift_tables::store::{Failure, Stored, Table};

use crate::stage::{Lineage, RunLength, System, Variant};

pub(crate) struct Samples<'a> {
    pub(crate) stored: &'a Stored,
    pub(crate) lineage: &'a Lineage,
    pub(crate) case: &'a CaseId,
    pub(crate) system: &'a dyn System,
    pub(crate) run: RunLength,
    /// Why the other cases of its model cast doubt on this one.
    pub(crate) contradiction: Option<String>,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(stored: &'a Stored, lineage: &'a Lineage, case: &'a CaseId) -> Self {
        let Variant { system, run, .. } = lineage.variant(case);
        Self { stored, lineage, case, system: &**system, run: *run, contradiction: None }
    }

    pub(crate) fn betas(&self) -> &[f64] {
        self.lineage.betas(self.case)
    }

    /// The column of the energy, or of what stands in its place.
    pub(crate) fn conjugate(&self) -> &'static str {
        self.system.parameter().conjugate
    }

    /// The name and hash of each part, in order of chains and then of time.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (&String, &String)> {
        let prefix = self.case.part_prefix();
        self.stored
            .manifest
            .files
            .range(prefix.clone()..)
            .take_while(move |(name, _)| name.starts_with(&prefix))
    }

    /// These `counters` and `observables` of each part in turn.
    pub(crate) fn scan(
        &self,
        counters: &[&'static str],
        observables: &[&str],
    ) -> impl Iterator<Item = Result<Table, Failure>> {
        let variant = self.lineage.variant(self.case);
        let (absent, present): (Vec<&str>, Vec<&str>) =
            observables.iter().partition(|name| variant.leaves_out(name));
        let source = |name: &&str| self.system.derived(name).map_or(RUNG, |own| own.0);
        let counters = counters.iter().copied();
        let columns = Vec::from_iter(counters.chain(absent.iter().map(source)).chain(present));
        self.parts().map(move |(name, _)| {
            let part = self.stored.columns(name, Some(&columns))?;
            let mut tables = vec![part.clone()];
            for name in &absent {
                // A profile may name the energy twice.
                if !tables.iter().any(|table| table.has(name)) {
                    tables.push(Table::column(name, self.derive(name, &part)?));
                }
            }
            Table::side_by_side(tables)
        })
    }

    /// A `column` that the samples leave out: β, or one that the model derives.
    fn derive(&self, column: &str, part: &Table) -> Result<Vec<f64>, Failure> {
        let betas = self.betas();
        Ok(match self.system.derived(column) {
            Some((source, of)) => part.floats(source)?.iter().map(|&value| of(value)).collect(),
            None => part.integers(RUNG)?.iter().map(|&rung| betas[rung as usize]).collect(),
        })
    }

    /// Shows each sample to `visit`: its block, its rung, and its values of the `observables`.
    pub(crate) fn each(
        &self,
        observables: &[&str],
        mut visit: impl FnMut(usize, usize, &[f64]),
    ) -> Result<(), Failure> {
        let counters = [CHAIN, ITERATION, RUNG];
        let (blocking, mut values) = (self.run.blocking(), vec![0.0; observables.len()]);
        for part in self.scan(&counters, observables) {
            let part = part?;
            let [chains, iterations, rungs] = counters.map(|counter| part.integers(counter));
            let (chains, iterations, rungs) = (chains?, iterations?, rungs?);
            let columns =
                observables.iter().map(|name| part.floats(name)).collect::<Result<Vec<_>, _>>()?;
            for row in 0..chains.len() {
                values.iter_mut().zip(&columns).for_each(|(value, column)| *value = column[row]);
                let block = blocking.block(
                    chains[row] as usize,
                    iterations[row] as u64 - 1,
                    self.run.iterations,
                );
                visit(block, rungs[row] as usize, &values);
            }
        }
        Ok(())
    }

    /// The series that make one ensemble; 1 if all are independent.
    pub(crate) fn replicas(&self) -> usize {
        self.run.imported.map_or(self.case.replicas(), |blocking| blocking.replicas())
    }

    /// One column, chain by chain; or replica by replica of each chain in turn.
    pub(crate) fn series(&self, column: &str) -> Result<Vec<Vec<f64>>, Failure> {
        let mut chains = self.empty_series();
        for part in self.scan(&[CHAIN], &[column]) {
            part?.deal(column, self.case.replicas(), &mut chains)?;
        }
        Ok(chains)
    }

    /// Each row's rung, chain after chain.
    pub(crate) fn rungs(&self) -> Result<Vec<u32>, Failure> {
        let mut chains = self.empty_series();
        for part in self.scan(&[CHAIN, RUNG], &[]) {
            part?.deal_rungs(self.case.replicas(), &mut chains)?;
        }
        Ok(chains.concat())
    }

    fn empty_series<T>(&self) -> Vec<Vec<T>> {
        let count = self.run.chains * self.case.replicas();
        (0..count).map(|_| Vec::with_capacity(self.run.rows() as usize)).collect()
    }
}
