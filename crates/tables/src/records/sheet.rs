//! Rows as typed records. A table's columns are declared once, and a slip fails to compile.

/// The cells of one column.
#[derive(Clone, Debug)]
pub enum Values {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Texts(Vec<String>),
    Flags(Vec<bool>),
}

/// Records as equally long columns, each with its name.
pub type Sheet = Vec<(&'static str, Values)>;

/// A type that a record's field can have.
pub trait Field: Sized {
    fn values(cells: Vec<Self>) -> Values;

    /// There are none if the `values` have another type.
    fn cells(values: Values) -> Vec<Self>;
}

macro_rules! fields {
    ($($type:ty: $variant:ident $(by $stored:ty)?),*) => {$(
        impl Field for $type {
            fn values(cells: Vec<Self>) -> Values {
                Values::$variant(cells$(.into_iter().map(|cell| cell as $stored).collect())?)
            }

            fn cells(values: Values) -> Vec<Self> {
                let Values::$variant(cells) = values else { return Vec::new() };
                cells$(.into_iter().map(|cell: $stored| cell as Self).collect())?
            }
        }
    )*};
}
fields!(i64: Integers, u64: Integers by i64, usize: Integers by i64, f64: Floats, String: Texts, bool: Flags);

/// A struct whose fields are the columns of a table. [`record!`](crate::record!) implements it.
pub trait Record: Sized {
    /// The name of the table.
    const TABLE: &'static str;
    const COLUMNS: &'static [&'static str];

    fn sheet(rows: &[Self]) -> Sheet;

    /// The rows of `columns` that have the order and the types of a [`sheet`](Self::sheet).
    fn of_columns(columns: Vec<Values>) -> Vec<Self>;
}

/// Declares a struct whose fields are the columns of a table, in order.
///
/// `cargo xtask docs` makes the manual's reference of columns from the doc comments.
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

        impl $crate::records::Record for $name {
            const TABLE: &'static str = $table;
            const COLUMNS: &'static [&'static str] = &[$(stringify!($field)),+];

            // This leaves them to their callers, which need not optimise them.
            #[inline]
            fn sheet(rows: &[Self]) -> $crate::records::Sheet {
                vec![$((
                    stringify!($field),
                    <$type as $crate::records::Field>::values(rows.iter().map(|row| Clone::clone(&row.$field)).collect()),
                )),+]
            }

            #[inline]
            fn of_columns(columns: Vec<$crate::records::Values>) -> Vec<Self> {
                let mut columns = columns.into_iter();
                $(let mut $field = columns.next().map(<$type as $crate::records::Field>::cells).unwrap_or_default().into_iter();)+
                std::iter::from_fn(|| Some(Self { $($field: $field.next()?),+ })).collect()
            }
        }
    )+};
}
