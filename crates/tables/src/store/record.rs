//! Typed records into tables, and back.

use crate::records::{Fields, Sheet, Values};
use crate::store::columns::Cell;
use crate::store::failure::Failure;
use crate::store::table::Table;

/// One row of a table. Everything that `record!` declares is one.
pub trait Record: Sized {
    /// The name of the table.
    const TABLE: &'static str;
    const COLUMNS: &'static [&'static str];

    fn table(rows: &[Self]) -> Table;

    /// The rows of a `table`, which may have further columns.
    fn rows(table: &Table) -> Result<Vec<Self>, Failure>;
}

impl<F: Fields> Record for F {
    const TABLE: &'static str = <F as Fields>::TABLE;
    const COLUMNS: &'static [&'static str] = <F as Fields>::COLUMNS;

    fn table(rows: &[Self]) -> Table {
        table_of(F::sheet(rows))
    }

    fn rows(table: &Table) -> Result<Vec<Self>, Failure> {
        columns_like(F::sheet(&[]), table).map(F::of_columns)
    }
}

pub fn table_of(sheet: Sheet) -> Table {
    let column = |(name, values)| match values {
        Values::Integers(cells) => Cell::column(name, cells),
        Values::Floats(cells) => Cell::column(name, cells),
        Values::Texts(cells) => Cell::column(name, cells),
        Values::Flags(cells) => Cell::column(name, cells),
    };
    Table::side_by_side(sheet.into_iter().map(column))
        .expect("a record's fields have their own names")
}

/// The columns of a `table` that have the names and the types of those of a `pattern`.
fn columns_like(pattern: Sheet, table: &Table) -> Result<Vec<Values>, Failure> {
    let column = |(name, kind)| match kind {
        Values::Integers(_) => Cell::read(table, name).map(Values::Integers),
        Values::Floats(_) => Cell::read(table, name).map(Values::Floats),
        Values::Texts(_) => Cell::read(table, name).map(Values::Texts),
        Values::Flags(_) => Cell::read(table, name).map(Values::Flags),
    };
    pattern.into_iter().map(column).collect()
}
