//! The columns that count the samples.

use std::borrow::Cow;

use crate::records::{Record, Sample};
use crate::store::failure::Failure;
use crate::store::table::Table;

/// A column of whole numbers in the samples.
#[derive(Clone, Copy)]
pub enum Counter {
    Chain,
    Iteration,
    Rung,
    Direction,
}

impl Counter {
    pub fn name(self) -> &'static str {
        Sample::COLUMNS[self as usize]
    }

    pub fn column(self, values: Vec<i64>) -> Table {
        Table::column(self.name(), values)
    }

    pub fn of(self, part: &Table) -> Result<Cow<'_, [i64]>, Failure> {
        part.integers(self.name())
    }
}
