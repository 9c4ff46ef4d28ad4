//! Tables by column, and their Parquet form.

mod read;
mod write;

use std::path::Path;

use crate::Failure;
use crate::failure::At;

/// One cell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(i64),
    /// A number. NaN is stored as null.
    Float(f64),
    /// Text.
    Text(String),
    /// True or false.
    Flag(bool),
}

macro_rules! values_from {
    ($($source:ty => |$value:ident| $body:expr),* $(,)?) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                $body
            }
        }
    )*};
}

values_from! {
    i64 => |value| Self::Integer(value),
    u64 => |value| Self::Integer(value as i64),
    usize => |value| Self::Integer(value as i64),
    f64 => |value| Self::Float(value),
    Option<f64> => |value| Self::Float(value.unwrap_or(f64::NAN)),
    &str => |value| Self::Text(value.into()),
    &String => |value| Self::Text(value.clone()),
    String => |value| Self::Text(value),
    bool => |value| Self::Flag(value),
}

/// An array of [`Value`]s from values of any type.
macro_rules! cells {
    ($($value:expr),* $(,)?) => { [$($crate::table::Value::from($value)),*] };
}
pub(crate) use cells;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Column {
    Integers(Vec<i64>),
    Floats(Vec<f64>),
    Texts(Vec<String>),
    Flags(Vec<bool>),
    /// The same value in each of so many rows.
    Constant(Value, usize),
}

impl Column {
    fn len(&self) -> usize {
        match self {
            Self::Integers(values) => values.len(),
            Self::Floats(values) => values.len(),
            Self::Texts(values) => values.len(),
            Self::Flags(values) => values.len(),
            Self::Constant(_, rows) => *rows,
        }
    }

    fn get(&self, row: usize) -> Value {
        match self {
            Self::Integers(values) => values[row].into(),
            Self::Floats(values) => values[row].into(),
            Self::Texts(values) => values[row].as_str().into(),
            Self::Flags(values) => values[row].into(),
            Self::Constant(value, _) => value.clone(),
        }
    }

    fn push(&mut self, value: Value) {
        match (self, value) {
            (Self::Integers(values), Value::Integer(value)) => values.push(value),
            (Self::Floats(values), Value::Float(value)) => values.push(value),
            (Self::Texts(values), Value::Text(value)) => values.push(value),
            (Self::Flags(values), Value::Flag(value)) => values.push(value),
            (_, value) => unreachable!("{value:?} does not have its column's type"),
        }
    }
}

/// A table of results.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    columns: Vec<(String, Column)>,
}

impl Table {
    /// Reads one Parquet file that a stage wrote.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::decode(std::fs::read(path).at(path)?, None)
            .map_err(|error| Failure::damaged(path, error))
    }

    /// The columns' names.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|(name, _)| name.as_str())
    }

    /// The rows.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.columns.first().map_or(0, |(_, column)| column.len()))
            .map(|index| Row { table: self, index })
    }

    pub(crate) fn with(mut self, name: &str, column: Column) -> Self {
        self.columns.push((name.into(), column));
        self
    }

    fn with_empty(self, names: &[&str], empty: &Column) -> Self {
        names.iter().fold(self, |table, name| table.with(name, empty.clone()))
    }

    pub(crate) fn integers(self, names: &[&str]) -> Self {
        self.with_empty(names, &Column::Integers(Vec::new()))
    }

    pub(crate) fn floats(self, names: &[&str]) -> Self {
        self.with_empty(names, &Column::Floats(Vec::new()))
    }

    pub(crate) fn texts(self, names: &[&str]) -> Self {
        self.with_empty(names, &Column::Texts(Vec::new()))
    }

    pub(crate) fn flags(self, names: &[&str]) -> Self {
        self.with_empty(names, &Column::Flags(Vec::new()))
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Value>) {
        let row: Vec<Value> = row.into_iter().collect();
        assert_eq!(row.len(), self.columns.len(), "a row has one value for each column");
        self.columns.iter_mut().zip(row).for_each(|((_, column), value)| column.push(value));
    }

    fn column(&self, name: &str) -> Option<&Column> {
        self.columns.iter().find(|(own, _)| own == name).map(|(_, column)| column)
    }

    pub(crate) fn integer_column(&self, name: &str) -> Result<&[i64], Failure> {
        match self.column(name) {
            Some(Column::Integers(values)) => Ok(values),
            _ => Err(Failure::other(format!("a table lacks the whole numbers `{name}`"))),
        }
    }

    pub(crate) fn float_column(&self, name: &str) -> Result<&[f64], Failure> {
        match self.column(name) {
            Some(Column::Floats(values)) => Ok(values),
            _ => Err(Failure::other(format!("a table lacks the numbers `{name}`"))),
        }
    }
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'t> {
    table: &'t Table,
    index: usize,
}

impl<'t> Row<'t> {
    /// The cell in the column `name`.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.table.column(name).map(|column| column.get(self.index))
    }

    /// Every cell, in the order of the columns.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.table.columns.iter().map(|(_, column)| column.get(self.index))
    }

    /// The number in the column `name`; NaN if it is null or no number.
    pub fn number(&self, name: &str) -> f64 {
        match self.get(name) {
            Some(Value::Float(value)) => value,
            Some(Value::Integer(value)) => value as f64,
            _ => f64::NAN,
        }
    }

    /// The text in the column `name`; empty if it is no text.
    pub fn text(&self, name: &str) -> &'t str {
        match self.table.column(name) {
            Some(Column::Texts(values)) => &values[self.index],
            _ => "",
        }
    }

    /// Whether the column `name` holds true.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name) == Some(Value::Flag(true))
    }
}
