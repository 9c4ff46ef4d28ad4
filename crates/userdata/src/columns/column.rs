//! One column, and where each of its cells stands in the file.

use std::sync::Arc;

use ladderlift_autocorrelation::Period;

use super::{Cells, Heading, Places, number};
use crate::error::Problem;

#[derive(Clone, Default)]
pub struct Column {
    pub heading: Heading,
    /// The column's place in its file, counted from 1.
    pub position: usize,
    /// There are none if the column was not asked for.
    pub(crate) cells: Cells,
    pub(crate) places: Arc<Places>,
    pub(crate) period: Option<Period>,
    /// Why its numbers can be read in two ways, if they can.
    pub(crate) ambiguity: Option<Problem>,
}

impl Column {
    pub fn name(&self) -> String {
        if self.heading.text.is_empty() {
            self.position.to_string()
        } else {
            self.heading.text.clone()
        }
    }

    pub(crate) fn is_read(&self) -> bool {
        !self.cells.values.is_empty()
    }

    pub fn numbers(&self) -> Result<&[f64], Problem> {
        if let Some(problem) = &self.ambiguity {
            return Err(problem.clone());
        }
        match self.cells.values.iter().position(|value| value.is_nan()) {
            Some(row) => Err(self.no_number(row)),
            None => Ok(&self.cells.values),
        }
    }

    pub(crate) fn no_number(&self, row: usize) -> Problem {
        match self.cells.word(row).unwrap_or_default() {
            "" => self.problem(row, "the cell is empty"),
            word => self.problem(row, format!("`{word:.80}` is not a finite number")),
        }
    }

    /// A number that equal cells share, be they numbers or words.
    #[inline]
    pub(crate) fn identity(&self, row: usize) -> u64 {
        let value = self.cells.values[row];
        if value == 0.0 { 0 } else { value.to_bits() }
    }

    pub fn varies(&self) -> bool {
        (1..self.cells.values.len()).any(|row| self.identity(row) != self.identity(0))
    }

    /// A row's cell, as a message shows it.
    pub(crate) fn text(&self, row: usize) -> String {
        self.cells.word(row).map_or_else(|| self.cells.values[row].to_string(), String::from)
    }

    /// Whether a row's cell is this number or word.
    pub(crate) fn holds(&self, value: &str) -> impl Fn(usize) -> bool {
        let number = number(value);
        move |row| match self.cells.word(row) {
            Some(word) => word.eq_ignore_ascii_case(value),
            None => Some(self.cells.values[row]) == number,
        }
    }

    pub(crate) fn problem(&self, row: usize, cause: impl std::fmt::Display) -> Problem {
        let (origin, line) = self.places.of(row);
        origin.problem(line, format!("column `{}`: {cause}", self.name()))
    }
}
