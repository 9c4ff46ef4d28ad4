//! Putting a table together from columns, and taking them out again.

use std::borrow::Cow;

use polars::prelude::{
    BooleanChunked, ChunkedArray, Column, DataFrame, Float64Chunked, Int64Chunked, IntoColumn,
    NewChunkedArray, PlSmallStr, PolarsNumericType, PolarsResult, Scalar, StringChunked,
};

use crate::records::{Field, Record, Sheet, Value, Values};
use crate::store::failure::Failure;
use crate::store::table::Table;

impl Table {
    /// The table of these `rows`.
    pub fn of<R: Record>(rows: &[R]) -> Self {
        R::sheet(rows).into()
    }

    /// The rows as records. The table may have further columns.
    pub fn records<R: Record>(&self) -> Result<Vec<R>, Failure> {
        let columns = R::sheet(&[]).into_iter().map(|(name, kind)| self.values(name, &kind));
        columns.collect::<Result<_, _>>().map(R::of_columns)
    }

    /// The table that has only the column `name`.
    pub fn column<T: Field>(name: &str, cells: Vec<T>) -> Self {
        Self::of_values(name, T::values(cells))
    }

    fn of_values(name: &str, values: Values) -> Self {
        let name = name.into();
        Self::of_column(match values {
            Values::Integers(cells) => Int64Chunked::from_vec(name, cells).into_column(),
            Values::Floats(cells) if cells.iter().any(|cell| cell.is_nan()) => {
                let numbers = cells.iter().map(|&cell| (!cell.is_nan()).then_some(cell));
                Float64Chunked::from_iter_options(name, numbers).into_column()
            }
            Values::Floats(cells) => Float64Chunked::from_vec(name, cells).into_column(),
            Values::Texts(cells) => StringChunked::from_slice(name, &cells).into_column(),
            Values::Flags(cells) => BooleanChunked::from_slice(name, &cells).into_column(),
        })
    }

    fn of_column(column: Column) -> Self {
        let frame = DataFrame::new_infer_height(vec![column]);
        Self { frame: frame.expect("one column has one length") }
    }

    /// The column `name`, which must hold values of this `kind`.
    fn values(&self, name: &str, kind: &Values) -> Result<Values, Failure> {
        Ok(match kind {
            Values::Integers(_) => Values::Integers(self.integers(name)?.into()),
            Values::Floats(_) => Values::Floats(self.floats(name)?.into()),
            Values::Texts(_) => {
                let texts = self.typed(name, Column::str)?.iter();
                Values::Texts(texts.map(|text| text.unwrap_or_default().into()).collect())
            }
            Values::Flags(_) => {
                let flags = self.typed(name, Column::bool)?.iter();
                Values::Flags(flags.map(Option::unwrap_or_default).collect())
            }
        })
    }

    /// The table whose only column has the same `value` in so many `rows`.
    pub fn constant(name: &str, value: &Value, rows: usize) -> Self {
        let scalar = match value {
            Value::Integer(number) => Scalar::from(*number),
            Value::Float(number) => Scalar::from(*number),
            Value::Text(text) => Scalar::from(PlSmallStr::from(text.as_str())),
            Value::Flag(flag) => Scalar::from(*flag),
        };
        Self::of_column(Column::new_scalar(name.into(), scalar, rows))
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

impl From<Sheet> for Table {
    fn from(sheet: Sheet) -> Self {
        let columns = sheet.into_iter().map(|(name, values)| Self::of_values(name, values));
        Self::side_by_side(columns).expect("a record's fields have their own names")
    }
}

fn slice<T: PolarsNumericType>(numbers: &ChunkedArray<T>, null: T::Native) -> Cow<'_, [T::Native]> {
    let copied = |_| numbers.iter().map(|number| number.unwrap_or(null)).collect();
    numbers.cont_slice().map_or_else(copied, Cow::Borrowed)
}
