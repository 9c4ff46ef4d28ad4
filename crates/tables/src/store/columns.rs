//! Putting a table together from columns, and taking them out again.

use std::borrow::Cow;

use polars::prelude::{
    BooleanChunked, ChunkedArray, Column, DataFrame, Float64Chunked, Int64Chunked, IntoColumn,
    NewChunkedArray, PlSmallStr, PolarsNumericType, PolarsResult, Scalar, StringChunked,
};

use crate::records::Value;
use crate::store::failure::Failure;
use crate::store::table::Table;

/// A type that a column can hold.
pub trait Cell: Sized {
    /// The table that has only the column `name`.
    fn column(name: &str, values: Vec<Self>) -> Table;

    /// The values in the column `name` of a `table`.
    fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure>;
}

impl Cell for i64 {
    fn column(name: &str, values: Vec<Self>) -> Table {
        Table::of(Int64Chunked::from_vec(name.into(), values))
    }

    fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure> {
        table.integers(name).map(Cow::into_owned)
    }
}

macro_rules! counts {
    ($($type:ty),*) => {$(
        impl Cell for $type {
            fn column(name: &str, values: Vec<Self>) -> Table {
                i64::column(name, values.into_iter().map(|count| count as i64).collect())
            }

            fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure> {
                Ok(table.integers(name)?.iter().map(|&count| count as Self).collect())
            }
        }
    )*};
}
counts!(u64, usize);

impl Cell for f64 {
    fn column(name: &str, values: Vec<Self>) -> Table {
        let numbers = values.iter().map(|&value| (!value.is_nan()).then_some(value));
        Table::of(match values.iter().any(|value| value.is_nan()) {
            true => Float64Chunked::from_iter_options(name.into(), numbers),
            false => Float64Chunked::from_vec(name.into(), values),
        })
    }

    fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure> {
        table.floats(name).map(Cow::into_owned)
    }
}

impl Cell for bool {
    fn column(name: &str, values: Vec<Self>) -> Table {
        Table::of(BooleanChunked::from_slice(name.into(), &values))
    }

    fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure> {
        Ok(table.typed(name, Column::bool)?.iter().map(Option::unwrap_or_default).collect())
    }
}

impl Cell for String {
    fn column(name: &str, values: Vec<Self>) -> Table {
        Table::of(StringChunked::from_slice(name.into(), &values))
    }

    fn read(table: &Table, name: &str) -> Result<Vec<Self>, Failure> {
        let texts = table.typed(name, Column::str)?.iter();
        Ok(texts.map(|text| text.unwrap_or_default().into()).collect())
    }
}

#[doc(hidden)]
impl Table {
    fn of(column: impl IntoColumn) -> Self {
        let frame = DataFrame::new_infer_height(vec![column.into_column()]);
        Self { frame: frame.expect("one column has one length") }
    }

    /// The table whose only column has the same `value` in so many `rows`.
    pub fn constant(name: &str, value: &Value, rows: usize) -> Self {
        let scalar = match value {
            Value::Integer(number) => Scalar::from(*number),
            Value::Float(number) => Scalar::from(*number),
            Value::Text(text) => Scalar::from(PlSmallStr::from(text.as_str())),
            Value::Flag(flag) => Scalar::from(*flag),
        };
        Self::of(Column::new_scalar(name.into(), scalar, rows))
    }

    /// The columns of all these `tables`, which are equally long.
    pub fn side_by_side(tables: impl IntoIterator<Item = Self>) -> Result<Self, Failure> {
        let columns = tables.into_iter().flat_map(|table| table.frame.into_columns());
        Ok(Self { frame: DataFrame::new_infer_height(columns.collect()).map_err(Failure::other)? })
    }

    pub fn integers(&self, name: &str) -> Result<Cow<'_, [i64]>, Failure> {
        self.typed(name, Column::i64).map(|numbers| slice(numbers, 0))
    }

    pub fn floats(&self, name: &str) -> Result<Cow<'_, [f64]>, Failure> {
        self.typed(name, Column::f64).map(|numbers| slice(numbers, f64::NAN))
    }

    /// Shows each cell of a column to `visit`: as a number, or else as a word, which is empty for null.
    pub fn each_cell(&self, name: &str, visit: &mut dyn FnMut(Result<f64, &str>)) {
        let Ok(column) = self.frame.column(name) else { return };
        if let Ok(texts) = column.str() {
            texts.iter().for_each(|text| visit(Err(text.unwrap_or_default())));
        } else if let Ok(numbers) = column.i64() {
            numbers.iter().for_each(|number| visit(number.map(|own| own as f64).ok_or("")));
        } else if let Ok(numbers) = column.f64() {
            numbers.iter().for_each(|number| visit(number.ok_or("")));
        } else if let Ok(flags) = column.bool() {
            flags.iter().for_each(|flag| visit(flag.map(f64::from).ok_or("")));
        }
    }

    fn typed<T>(&self, name: &str, view: fn(&Column) -> PolarsResult<&T>) -> Result<&T, Failure> {
        let column = self.frame.column(name).and_then(view);
        column.map_err(|_| Failure::other(format!("a table lacks the column `{name}` in its type")))
    }
}

fn slice<T: PolarsNumericType>(numbers: &ChunkedArray<T>, null: T::Native) -> Cow<'_, [T::Native]> {
    let copied = |_| numbers.iter().map(|number| number.unwrap_or(null)).collect();
    numbers.cont_slice().map_or_else(copied, Cow::Borrowed)
}
