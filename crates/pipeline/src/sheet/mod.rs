//! A user's file of columns. A cell that is no number is an error only once its column is used.

mod cells;
mod columnar;
mod dialect;
mod header;
mod heading;
mod layout;
mod text;

use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use self::cells::Cells;
pub(crate) use self::heading::Heading;
use crate::input::{self, Problem, limits, unknown};
use crate::store::files;

/// At least one column, and one row.
pub(crate) struct Sheet {
    pub(crate) columns: Vec<Column>,
    /// Those that an `.xvg` file lists for all its columns together.
    pub(crate) units: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// Each row's line; or its number, in Parquet.
type Places = Arc<[usize]>;

pub(crate) struct Column {
    pub(crate) heading: Heading,
    /// In its file, from 1.
    pub(crate) position: usize,
    cells: Cells,
    file: Arc<Path>,
    lines: Places,
    is_text: bool,
    /// A line whose number can be read in two ways, and why.
    ambiguity: Option<(usize, &'static str)>,
}

impl Sheet {
    /// Of a file, of a folder of Parquet parts, or of standard input for `-`.
    pub(crate) fn read(path: &Path) -> Result<Vec<Self>, Problem> {
        if path.is_dir() {
            let mut parts = files::list(path).map_err(Problem::new)?;
            parts.retain(|part| part.extension().is_some_and(|end| end == "parquet"));
            parts.sort();
            return Ok(vec![Self::of_parquet(
                path,
                parts.iter().map(|part| input::read_file(part, limits::DATA_BYTES)),
            )?]);
        }
        if path != Path::new("-") {
            return Self::parse(path, input::read_file(path, limits::DATA_BYTES)?);
        }
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(Problem::new)?;
        Self::parse(path, bytes)
    }

    /// One sheet; or two, if two of OpenMM's reporters wrote to the file.
    pub(crate) fn parse(path: &Path, bytes: Vec<u8>) -> Result<Vec<Self>, Problem> {
        let path = shown(path);
        let sheets = || {
            let bytes = input::gunzipped(bytes, limits::DATA_BYTES)?;
            if bytes.starts_with(b"PAR1") {
                return Ok(vec![Self::of_parquet(path, [Ok(bytes)])?]);
            }
            let text = input::decode(&bytes);
            drop(bytes);
            if text.contains('\0') {
                return Err(Problem::new(
                    "this is neither text nor Parquet; save a spreadsheet as CSV",
                ));
            }
            let lines = text::lines(&text);
            let streams = text::untangle(&lines)?.map_or(vec![lines], Vec::from);
            streams.iter().map(|lines| text::parse(path, lines)).collect()
        };
        sheets().map_err(|problem: Problem| problem.in_file(path))
    }

    fn of_parquet(
        path: &Path,
        parts: impl IntoIterator<Item = Result<Vec<u8>, Problem>>,
    ) -> Result<Self, Problem> {
        let mut columns = Vec::new();
        for part in parts {
            // The library may panic on a damaged page.
            let (part, columns) = (part?, &mut columns);
            let appended = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                columnar::append(part, columns)
            }));
            let appended = appended
                .map_err(|_| "it is damaged".into())
                .and_then(|own| own.map_err(|error| error.to_string()));
            appended.map_err(|cause: String| {
                Problem::new(format!("cannot be read as Parquet: {cause}"))
            })?;
        }
        let lines: Arc<[usize]> =
            (1..=columns.first().map_or(0, |(_, cells)| cells.values.len())).collect();
        if lines.is_empty() {
            return Err(Problem::new("there are no rows"));
        }
        let column = |((name, cells), position): ((String, Cells), usize)| {
            let (heading, file, lines) = (Heading::new(&name), path.into(), lines.clone());
            Column { heading, position, cells, file, lines, is_text: false, ambiguity: None }
        };
        Ok(Self {
            columns: columns.into_iter().zip(1..).map(column).collect(),
            units: Vec::new(),
            warnings: Vec::new(),
        })
    }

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

/// What messages call the file.
pub(crate) fn shown(path: &Path) -> &Path {
    if path == Path::new("-") { Path::new("standard input") } else { path }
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
        let number = cells::number(value);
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
