//! Tables whose rows belong to cases. A record holds only what follows the case's columns.

use ladderlift_store::{Failure, Record, Table};

use crate::case::CaseId;
use crate::parameter::Parameter;
use crate::swept::{STEPS, Swept};

/// What a stage's tables call the columns that its settings decide.
#[derive(Clone, Copy)]
pub struct Naming<'a> {
    /// The values of any one of its cases.
    pub swept: &'a Swept,
    /// Records call it `beta` and its conjugate `energy`, whatever the tables do.
    pub parameter: Parameter,
}

impl Naming<'_> {
    /// The table of one case's `rows`, without the case's columns.
    pub fn table<R: Record>(self, rows: &[R]) -> Result<Table, Failure> {
        let Parameter { name, conjugate, .. } = self.parameter;
        R::table(rows).renamed("beta", name)?.renamed("energy", conjugate)
    }

    fn rows<R: Record>(self, table: Table) -> Result<Vec<R>, Failure> {
        let Parameter { name, conjugate, .. } = self.parameter;
        R::rows(&table.renamed(name, "beta")?.renamed(conjugate, "energy")?)
    }

    /// Each case in a `table`, with its other columns. Those that are `own` name no case.
    pub fn split(self, table: &Table, own: &[&str]) -> Result<Vec<(CaseId, Table)>, Failure> {
        let names_case = |key: &&str| table.has(key) && (*key != STEPS || !own.contains(key));
        let swept: Vec<&str> = self.swept.keys().filter(names_case).collect();
        let keys: Vec<&str> =
            CaseId::COLUMNS.into_iter().filter(names_case).chain(swept.clone()).collect();
        let named = |group: Table| {
            let case = CaseId::of_row(&group.rows().next()?, &swept);
            Some((case, group.without(&keys)))
        };
        Ok(table.groups(&keys)?.into_iter().filter_map(named).collect())
    }
}

/// The table of all these cases, each with its columns before its own.
pub fn joined<'c>(cases: impl IntoIterator<Item = (&'c CaseId, Table)>) -> Result<Table, Failure> {
    let named = |(case, own): (&CaseId, Table)| {
        let rows = own.rows().len();
        Table::side_by_side(case.columns(rows).chain([own]))
    };
    Table::stacked(cases.into_iter().map(named).collect::<Result<Vec<_>, _>>()?)
}

/// The rows of a table, case by case.
#[derive(Clone, Debug, Default)]
pub struct ByCase<R>(pub Vec<(CaseId, Vec<R>)>);

impl<R: Record> ByCase<R> {
    pub fn read(table: &Table, naming: Naming<'_>) -> Result<Self, Failure> {
        let cases = naming.split(table, R::COLUMNS)?.into_iter();
        cases.map(|(case, own)| Ok((case, naming.rows(own)?))).collect::<Result<_, _>>().map(Self)
    }

    /// With no case at all, the table still has its columns.
    pub fn table(&self, naming: Naming<'_>) -> Result<Table, Failure> {
        let mut none = (CaseId::ladder(0, naming.swept.clone()), Vec::new());
        none.0.swept.0.retain(|own| own.key != STEPS || !R::COLUMNS.contains(&STEPS));
        let cases = self.0.iter().chain(self.0.is_empty().then_some(&none));
        let tables = cases.map(|(case, rows)| Ok((case, naming.table(rows)?)));
        joined(tables.collect::<Result<Vec<_>, Failure>>()?)
    }

    pub fn push(&mut self, case: &CaseId, row: R) {
        match self.0.last_mut() {
            Some((last, rows)) if last == case => rows.push(row),
            _ => self.0.push((case.clone(), vec![row])),
        }
    }

    /// The rows of one `case`; none if the table lacks it.
    pub fn of(&self, case: &CaseId) -> &[R] {
        self.0.iter().find(|(own, _)| own == case).map_or(&[], |(_, rows)| rows)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&CaseId, &R)> + Clone {
        self.0.iter().flat_map(|(case, rows)| rows.iter().map(move |row| (case, row)))
    }

    /// The rows of one `case` that are about an `observable`.
    pub fn about(&self, case: &CaseId, observable: &str) -> Vec<&R>
    where
        R: OfObservable,
    {
        self.of(case).iter().filter(|row| row.observable() == observable).collect()
    }
}

/// A record with the column `observable`.
pub trait OfObservable {
    fn observable(&self) -> &str;
}
