//! Tables whose first columns name each row's case.

use ladderlift_tempering::Swaps;
use ladderlift_tempering::kernels::Family;

use crate::records::{ByCase, CaseId, Parameter, RUNGS, Record, STEPS, Setting, Swept, Value};
use crate::store::failure::Failure;
use crate::store::table::{Row, Table};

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
        Table::of(rows).renamed("beta", name)?.renamed("energy", conjugate)
    }

    pub fn read<R: Record>(self, table: &Table) -> Result<ByCase<R>, Failure> {
        let Parameter { name, conjugate, .. } = self.parameter;
        let mut cases = Vec::new();
        for (case, own) in self.split(table, R::COLUMNS)? {
            cases.push((case, own.renamed(name, "beta")?.renamed(conjugate, "energy")?.records()?));
        }
        Ok(ByCase::new(cases))
    }

    /// The table of `all` the cases. With none, it still has its columns.
    pub fn by_case<R: Record>(self, all: &ByCase<R>) -> Result<Table, Failure> {
        let mut none = (CaseId::ladder(0, self.swept.clone()), Vec::new());
        none.0.swept.0.retain(|own| own.key != STEPS || !R::COLUMNS.contains(&STEPS));
        let cases = all.0.iter().chain(all.0.is_empty().then_some(&none));
        let tables = cases.map(|(case, rows)| Ok((case, self.table(rows)?)));
        joined(tables.collect::<Result<Vec<_>, Failure>>()?)
    }

    /// Each case in a `table`, with its other columns. Those that are `own` name no case.
    pub fn split(self, table: &Table, own: &[&str]) -> Result<Vec<(CaseId, Table)>, Failure> {
        let names_case = |key: &&str| table.has(key) && (*key != STEPS || !own.contains(key));
        let swept: Vec<&str> = self.swept.keys().filter(names_case).collect();
        let keys: Vec<&str> =
            CaseId::COLUMNS.into_iter().filter(names_case).chain(swept.clone()).collect();
        let named = |group: Table| {
            let case = case_of(&group.rows().next()?, &swept);
            Some((case, group.without(&keys)))
        };
        Ok(table.groups(&keys)?.into_iter().filter_map(named).collect())
    }
}

/// The table of all these cases, each with its columns before its own.
pub fn joined<'c>(cases: impl IntoIterator<Item = (&'c CaseId, Table)>) -> Result<Table, Failure> {
    let named = |(case, own): (&CaseId, Table)| {
        let rows = own.rows().len();
        Table::side_by_side(case_columns(case, rows).chain([own]))
    };
    Table::stacked(cases.into_iter().map(named).collect::<Result<Vec<_>, _>>()?)
}

/// The columns of a `case`, for so many `rows`.
pub fn case_columns(case: &CaseId, rows: usize) -> impl Iterator<Item = Table> {
    case.cells().map(move |(name, value)| Table::constant(name, &value, rows))
}

/// The case of a `row` that has the columns of these `swept` keys.
fn case_of(row: &Row<'_>, swept: &[&str]) -> CaseId {
    let setting = |&key: &&str| {
        let whole = matches!(row.get(key), Some(Value::Integer(_)));
        Setting { key: key.into(), value: row.number(key), whole }
    };
    let ladder =
        CaseId::ladder(row.number(RUNGS) as usize, Swept(swept.iter().map(setting).collect()));
    match row.text("kernel") {
        "" => ladder,
        name => {
            let known =
                Family::named(name).map(Family::name).or(Swaps::named(name).map(Swaps::name));
            let kernel = known.unwrap_or(CaseId::IMPORTED);
            CaseId { kernel, delta: row.number("delta"), ..ladder }
        }
    }
}
