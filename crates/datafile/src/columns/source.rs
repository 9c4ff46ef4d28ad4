//! The columns of one file, and finding one by its name.

use std::sync::Arc;

use ladderlift_input::{Problem, unknown};

use super::column::{Column, Places};
use super::heading::Heading;

/// At least one column, and one row.
pub(crate) struct SourceFile {
    pub(crate) columns: Vec<Column>,
    /// Those that an `.xvg` file lists for all its columns together.
    pub(crate) units: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl SourceFile {
    pub(crate) fn rows(&self) -> usize {
        self.columns[0].lines.len()
    }

    pub(crate) fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::new(cause).in_file(&self.columns[0].file)
    }

    pub(crate) fn warn(&mut self, warning: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {warning}", self.columns[0].file.display()));
    }

    /// The column with the first of these `keys` that any has.
    pub(crate) fn find(&self, keys: &[&str]) -> Result<Option<&Column>, Problem> {
        let mut found = keys.iter().map(|key| self.only(|column| column.heading.key == *key));
        found.find(|found| !matches!(found, Ok(None))).unwrap_or(Ok(None))
    }

    fn only(&self, fits: impl Fn(&Column) -> bool) -> Result<Option<&Column>, Problem> {
        match Vec::from_iter(self.columns.iter().filter(|column| fits(column)))[..] {
            [a, b, ..] => Err(self.problem(format!(
                "columns {} and {} are both called `{}`; choose one by its number",
                a.position, b.position, a.heading.text
            ))),
            ref found => Ok(found.first().copied()),
        }
    }

    /// The column that a user names: exactly, or in any case and without its unit, or by its number.
    pub(crate) fn column(&self, name: &str) -> Result<&Column, Problem> {
        let key = Heading::new(name).key;
        let found = match self.only(|column| column.heading.text == name)? {
            None if !key.is_empty() => self.find(&[&key])?,
            exact => exact,
        };
        found.or_else(|| self.columns.get(name.parse::<usize>().ok()?.checked_sub(1)?)).ok_or_else(|| {
            let unnamed = self.columns.iter().all(|column| column.heading.text.is_empty());
            let count = self.columns.len();
            self.problem(match unnamed {
                true => format!("no header names the {count} columns, so there is no `{name}`; give a column's number, from 1"),
                false => unknown("column", name, self.columns.iter().map(Column::name)),
            })
        })
    }

    /// Keeps these rows, in this order.
    pub(crate) fn take(&mut self, rows: &[usize]) {
        let mut shared: Option<(Places, Places)> = None;
        for column in &mut self.columns {
            column.cells.values = rows.iter().map(|&row| column.cells.values[row]).collect();
            shared = shared.filter(|(before, _)| Arc::ptr_eq(before, &column.lines));
            let taken =
                || (column.lines.clone(), rows.iter().map(|&row| column.lines[row]).collect());
            column.lines = shared.get_or_insert_with(taken).1.clone();
        }
    }
}
