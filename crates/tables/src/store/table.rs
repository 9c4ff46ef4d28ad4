//! A table of results, held by polars, and its rows.

use std::path::Path;

use polars::prelude::{AnyValue, DataFrame};

use crate::records::Value;
use crate::store::failure::{At, Failure};
use crate::store::parquet;

#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Its columns are whole numbers, numbers, texts or flags. Null stands for NaN.
    pub(crate) frame: DataFrame,
}

/// Tables are equal if their columns have the same names, types and values. Null equals null.
impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.frame.schema() == other.frame.schema() && self.frame.equals_missing(&other.frame)
    }
}

impl Table {
    /// Reads one Parquet file.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Self::decode(std::fs::read(path).at(path)?, None)
            .map_err(|error| Failure::damaged(path, error))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.frame.columns().iter().map(|column| column.name().as_str())
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (0..self.frame.height()).map(|index| Row { frame: &self.frame, index })
    }

    /// The `wanted` columns, or all, of a Parquet file.
    pub fn decode(bytes: Vec<u8>, wanted: Option<&[&str]>) -> Result<Self, String> {
        parquet::read(bytes, wanted).map(|frame| Self { frame })
    }

    /// The number of cells in a Parquet file, without decoding them.
    pub fn cells_in(bytes: &[u8]) -> usize {
        parquet::cells(bytes)
    }

    /// The Parquet file. Its bytes depend on the table alone.
    pub fn encode(&self) -> Result<Vec<u8>, Failure> {
        parquet::write(&self.frame).map_err(Failure::other)
    }
}

/// One row of a [`Table`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'t> {
    frame: &'t DataFrame,
    index: usize,
}

impl<'t> Row<'t> {
    fn cell(&self, name: &str) -> Option<AnyValue<'t>> {
        self.frame.columns()[self.frame.get_column_index(name)?]
            .as_materialized_series()
            .get(self.index)
            .ok()
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.cell(name).map(value)
    }

    /// Every cell, in the order of the columns.
    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.frame
            .materialized_column_iter()
            .filter_map(|column| column.get(self.index).ok())
            .map(value)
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
        match self.cell(name) {
            Some(AnyValue::String(text)) => text,
            _ => "",
        }
    }

    /// Whether the column `name` holds true.
    pub fn flag(&self, name: &str) -> bool {
        self.get(name) == Some(Value::Flag(true))
    }
}

fn value(cell: AnyValue<'_>) -> Value {
    match cell {
        AnyValue::Int64(number) => number.into(),
        AnyValue::Float64(number) => number.into(),
        AnyValue::String(text) => text.into(),
        AnyValue::Boolean(flag) => flag.into(),
        _ => f64::NAN.into(),
    }
}
