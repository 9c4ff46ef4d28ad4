//! One column, and where each of its cells stands in the file.

use std::path::Path;
use std::sync::Arc;

use ladderlift_input::Problem;

use super::cells::{Cells, number};
use super::heading::Heading;

/// Each row's line; or its number, in Parquet.
pub(crate) type Places = Arc<[usize]>;

pub(crate) struct Column {
    pub(crate) heading: Heading,
    /// The column's place in its file, counted from 1.
    pub(crate) position: usize,
    pub(crate) cells: Cells,
    pub(crate) file: Arc<Path>,
    pub(crate) lines: Places,
    pub(crate) is_text: bool,
    /// A line whose number can be read in two ways, and why.
    pub(crate) ambiguity: Option<(usize, &'static str)>,
}

impl Column {
    pub(crate) fn name(&self) -> String {
        if self.heading.text.is_empty() {
            self.position.to_string()
        } else {
            self.heading.text.clone()
        }
    }

    pub(crate) fn numbers(&self) -> Result<&[f64], Problem> {
        if let Some((line, cause)) = self.ambiguity {
            return Err(self.problem_on(line, cause));
        }
        let Some(row) = self.cells.values.iter().position(|value| value.is_nan()) else {
            return Ok(&self.cells.values);
        };
        Err(match self.cells.word(row).unwrap_or_default() {
            "" => self.problem(row, "the cell is empty"),
            word => self.problem(
                row,
                format!("`{}` is not a finite number", word.chars().take(80).collect::<String>()),
            ),
        })
    }

    /// For each row, a number that equal cells share, be they numbers or words.
    pub(crate) fn identities(&self) -> impl Iterator<Item = u64> {
        self.cells.values.iter().map(|&value| if value == 0.0 { 0 } else { value.to_bits() })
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
        self.problem_on(self.lines[row], cause)
    }

    fn problem_on(&self, line: usize, cause: impl std::fmt::Display) -> Problem {
        let cause = format!("column `{}`: {cause}", self.name());
        let problem = if self.is_text {
            Problem::new(cause).on_line(line)
        } else {
            Problem::new(format!("row {line}, {cause}"))
        };
        problem.in_file(&self.file)
    }

    /// "line 7".
    pub(crate) fn place(&self, row: usize) -> String {
        format!("{} {}", if self.is_text { "line" } else { "row" }, self.lines[row])
    }
}
