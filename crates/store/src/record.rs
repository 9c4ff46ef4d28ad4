//! Rows as typed records. A table's columns are declared once, and a slip fails to compile.

use crate::failure::Failure;
use crate::table::Table;

/// One row of a table. [`record!`](crate::record!) implements it.
pub trait Record: Sized {
    /// The name of the table.
    const TABLE: &'static str;
    const COLUMNS: &'static [&'static str];

    fn table(rows: &[Self]) -> Table;

    /// The rows of a `table`, which may have further columns.
    fn rows(table: &Table) -> Result<Vec<Self>, Failure>;
}

/// Declares a struct whose fields are the columns of a table, in order.
#[macro_export]
macro_rules! record {
    ($(
        $(#[$about:meta])*
        $visibility:vis struct $name:ident in $table:literal {
            $($(#[$note:meta])* $field:ident: $type:ty),+ $(,)?
        }
    )+) => {$(
        $(#[$about])*
        #[derive(Clone, Debug, Default)]
        $visibility struct $name {
            $($(#[$note])* $visibility $field: $type),+
        }

        impl $crate::Record for $name {
            const TABLE: &'static str = $table;
            const COLUMNS: &'static [&'static str] = &[$(stringify!($field)),+];

            fn table(rows: &[Self]) -> $crate::Table {
                let columns = [$(<$type as $crate::Cell>::column(
                    stringify!($field),
                    rows.iter().map(|row| Clone::clone(&row.$field)).collect(),
                )),+];
                $crate::Table::side_by_side(columns).expect("a record's fields have their own names")
            }

            fn rows(table: &$crate::Table) -> Result<Vec<Self>, $crate::Failure> {
                $(let mut $field = <$type as $crate::Cell>::read(table, stringify!($field))?.into_iter();)+
                Ok(std::iter::from_fn(|| Some(Self { $($field: $field.next()?),+ })).collect())
            }
        }
    )+};
}
