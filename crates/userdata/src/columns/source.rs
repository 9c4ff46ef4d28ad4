//! The columns of one file, and finding one by its name.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Cells, Column, Heading, Places, RowIndex, Stated};
use crate::error::{Problem, unknown};

/// A file's columns. There is at least one column, and one row.
#[derive(Clone)]
pub struct SourceFile {
    pub file: PathBuf,
    pub columns: Vec<Column>,
    /// The units that an `.xvg` file lists for all its columns together.
    pub(crate) units: Vec<String>,
    pub(crate) stated: Stated,
    pub warnings: Vec<String>,
}

impl SourceFile {
    pub fn new(
        file: &Path,
        columns: impl IntoIterator<Item = (Heading, Cells)>,
        places: Places,
    ) -> Result<Self, Problem> {
        let places = Arc::new(places);
        let column = |((heading, cells), position)| Column {
            heading,
            position,
            cells,
            places: places.clone(),
            ..Column::default()
        };
        let columns = Vec::from_iter(columns.into_iter().zip(1..).map(column));
        if columns.is_empty() || places.rows() == 0 {
            return Err(Problem::new("there are no rows of numbers"));
        }
        if places.rows() > RowIndex::MAX as usize {
            return Err(Problem::new(format!("it passes the limit of {} rows", RowIndex::MAX)));
        }
        Ok(Self::with_columns(file, columns))
    }

    pub(crate) fn with_columns(file: &Path, columns: Vec<Column>) -> Self {
        let (units, warnings) = (Vec::new(), Vec::new());
        Self { file: file.into(), columns, units, stated: Stated::default(), warnings }
    }

    pub fn rows(&self) -> usize {
        self.columns[0].places.rows()
    }

    pub fn problem(&self, cause: impl std::fmt::Display) -> Problem {
        Problem::new(cause).in_file(&self.file)
    }

    pub(crate) fn warn(&mut self, warning: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {warning}", self.file.display()));
    }

    /// Adds a column that has one of these `cells` for every row.
    pub(crate) fn add(&mut self, name: &str, cells: Cells) {
        let (places, position) = (self.columns[0].places.clone(), self.columns.len() + 1);
        // The empty unit keeps the one that the file lists from being taken for this column's.
        let heading = Heading::new(name).with_unit(Some(""));
        self.columns.push(Column { heading, position, cells, places, ..Column::default() });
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
            [only] if !only.is_read() => {
                Err(self.problem(format!("column `{}` was not read", only.name())))
            }
            ref found => Ok(found.first().copied()),
        }
    }

    /// The column that a user names: exactly, or in any case and without its unit, or by its number.
    pub fn column(&self, name: &str) -> Result<&Column, Problem> {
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

    /// The column that a user has `named`, or else the one with a `usual` name.
    pub(crate) fn chosen(
        &self,
        named: Option<&String>,
        usual: &[&str],
    ) -> Result<Option<&Column>, Problem> {
        named.map_or_else(|| self.find(usual), |name| self.column(name).map(Some))
    }

    /// The place of one of this file's columns, from 0.
    pub(crate) fn index(&self, column: &Column) -> usize {
        self.columns.iter().take_while(|own| !std::ptr::eq(*own, column)).count()
    }

    /// The `cause`, with the names of all the columns.
    pub(crate) fn choice(&self, cause: &str) -> Problem {
        let names = Vec::from_iter(self.columns.iter().map(Column::name)).join(", ");
        self.problem(format!("{cause} (columns: {names})"))
    }

    /// The unit of a `column`: its own, or the only one that the file lists.
    pub(crate) fn unit<'a>(&'a self, column: &'a Column) -> Option<&'a str> {
        let listed = self.units.first().filter(|_| self.units.len() == 1);
        column.heading.unit.as_ref().or(listed).map(String::as_str)
    }

    /// Keeps these rows, in this order.
    pub(crate) fn take(&mut self, rows: &[RowIndex]) {
        self.change_places(|_, places| places.taken(rows));
        for column in self.columns.iter_mut().filter(|column| column.is_read()) {
            let values = &mut column.cells.values;
            *values = rows.iter().map(|&row| values[row as usize]).collect();
        }
    }

    /// Columns that share their places go on sharing them.
    fn change_places(&mut self, changed: impl Fn(usize, Places) -> Places) {
        let mut index = 0;
        for sharing in self.columns.chunk_by_mut(|a, b| Arc::ptr_eq(&a.places, &b.places)) {
            // Once no column holds them, they can grow without a copy.
            let taken = sharing.iter_mut().map(|column| std::mem::take(&mut column.places));
            let before = taken.reduce(|first, _| first).unwrap_or_default();
            let places = Arc::new(changed(index, Arc::unwrap_or_clone(before)));
            sharing.iter_mut().for_each(|column| column.places = places.clone());
            index += sharing.len();
        }
    }

    /// Adds the rows of an `other` file, whose columns may stand in another order.
    ///
    /// A column that it lacks, or has in another unit, is an error once it is used.
    pub(crate) fn append(&mut self, mut other: Self) -> Result<(), Problem> {
        let keys = |source: &Self| {
            Vec::from_iter(source.columns.iter().map(|column| column.heading.key.clone()))
        };
        let (own, theirs) = (keys(self), keys(&other));
        let partners =
            Vec::from_iter(own.iter().enumerate().map(|(index, key)| match own == theirs {
                true => Some(index),
                false => theirs.iter().position(|their| their == key && !key.is_empty()),
            }));
        if partners.iter().all(Option::is_none) {
            let first = self.file.display();
            return Err(other.problem(format!("its columns are not those of {first}")));
        }
        for (index, partner) in partners.iter().enumerate() {
            let theirs = partner.map(|at| &other.columns[at]);
            let mismatch = self.mismatch(&self.columns[index], &other, theirs);
            let column = &mut self.columns[index];
            column.ambiguity = column.ambiguity.take().or(mismatch);
            let cells = partner.map(|at| std::mem::take(&mut other.columns[at].cells));
            match cells.filter(|cells| !cells.values.is_empty()) {
                _ if !column.is_read() => {}
                Some(cells) => column.cells.append(cells, 0),
                None => (0..other.rows()).for_each(|_| column.cells.push_word("")),
            }
        }
        self.change_places(|index, mut places| {
            places.append(&other.columns[partners[index].unwrap_or(0)].places, 0);
            places
        });
        self.warnings.extend(other.warnings);
        Ok(())
    }

    fn mismatch(&self, own: &Column, other: &Self, theirs: Option<&Column>) -> Option<Problem> {
        let (name, first) = (own.name(), self.file.display());
        let Some(theirs) = theirs else {
            return Some(other.problem(format!("it lacks the column `{name}` of {first}")));
        };
        let plain = |unit: &str| unit.to_lowercase().replace("mole", "mol");
        let units = self.unit(own).zip(other.unit(theirs));
        let Some((there, here)) = units.filter(|(there, here)| plain(there) != plain(here)) else {
            return theirs.ambiguity.clone();
        };
        Some(other.problem(format!("`{name}` is in {here} here, but in {there} in {first}")))
    }
}
