//! Where each row stands: in which file, and on which line.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::Problem;

/// A row's number among the rows in memory. A file within the limit has fewer than 2³² rows.
pub(crate) type RowIndex = u32;

/// The file from which some rows came.
pub(crate) struct RowFile {
    pub(crate) file: PathBuf,
    /// A binary file has rows in place of lines.
    is_text: bool,
}

impl RowFile {
    pub(crate) fn text(file: &Path) -> Arc<Self> {
        Arc::new(Self { file: file.into(), is_text: true })
    }

    pub(crate) fn problem(&self, line: usize, cause: impl std::fmt::Display) -> Problem {
        let problem = match self.is_text {
            true => Problem::new(cause).on_line(line),
            false => Problem::new(format!("row {line}, {cause}")),
        };
        problem.in_file(&self.file)
    }
}

/// Rows on evenly spaced lines, so that a clean file of any length needs just one.
#[derive(Clone)]
struct Stretch {
    origin: Arc<RowFile>,
    first_row: usize,
    first_line: usize,
    spacing: usize,
}

#[derive(Clone, Default)]
pub struct Places {
    stretches: Vec<Stretch>,
    rows: usize,
}

impl Places {
    /// The places of a binary file's rows.
    pub fn counted(file: &Path, rows: usize) -> Self {
        let origin = Arc::new(RowFile { file: file.into(), is_text: false });
        let all = Stretch { origin, first_row: 0, first_line: 1, spacing: 1 };
        Self { stretches: vec![all], rows }
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    #[inline]
    pub(crate) fn push(&mut self, origin: &Arc<RowFile>, line: usize) {
        let first_row = self.rows;
        self.rows += 1;
        if let Some(last) = self.stretches.last_mut()
            && Arc::ptr_eq(&last.origin, origin)
        {
            let length = first_row - last.first_row;
            if length == 1 {
                last.spacing = line.saturating_sub(last.first_line);
            }
            if line == last.first_line + length * last.spacing {
                return;
            }
        }
        let origin = origin.clone();
        self.stretches.push(Stretch { origin, first_row, first_line: line, spacing: 1 });
    }

    /// Adds the `other` rows, whose lines were counted after so many `lines`.
    pub(crate) fn append(&mut self, other: &Self, lines: usize) {
        self.stretches.extend(other.stretches.iter().map(|stretch| Stretch {
            first_row: self.rows + stretch.first_row,
            first_line: lines + stretch.first_line,
            ..stretch.clone()
        }));
        self.rows += other.rows;
    }

    pub(crate) fn of(&self, row: usize) -> (&Arc<RowFile>, usize) {
        let after = self.stretches.partition_point(|stretch| stretch.first_row <= row);
        let Stretch { origin, first_row, first_line, spacing } = &self.stretches[after - 1];
        (origin, first_line + (row - first_row) * spacing)
    }

    pub(crate) fn taken(&self, rows: &[RowIndex]) -> Self {
        let mut taken = Self::default();
        for &row in rows {
            let (origin, line) = self.of(row as usize);
            taken.push(origin, line);
        }
        taken
    }

    /// The line of the first row below this `line`.
    pub(crate) fn line_below(&self, line: usize) -> Option<usize> {
        (0..self.rows).map(|row| self.of(row).1).find(|&own| own > line)
    }

    /// "line 7", or "line 7 of a.csv" where the rows come from several files.
    pub(crate) fn name(&self, row: usize) -> String {
        let (origin, line) = self.of(row);
        let place = format!("{} {line}", if origin.is_text { "line" } else { "row" });
        match self.stretches.iter().all(|stretch| stretch.origin.file == origin.file) {
            true => place,
            false => format!("{place} of {}", origin.file.display()),
        }
    }
}
