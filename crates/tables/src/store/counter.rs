//! The columns that count the samples.

use std::borrow::Cow;

use crate::store::columns::Cell;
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
        ["chain", "iteration", "rung", "direction"][self as usize]
    }

    pub fn column(self, values: Vec<i64>) -> Table {
        i64::column(self.name(), values)
    }

    pub fn of(self, part: &Table) -> Result<Cow<'_, [i64]>, Failure> {
        part.integers(self.name())
    }
}
