//! All the files of one run, for the commands and the stage `import` alike.

mod needs;
mod questions;

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

pub use self::needs::Needs;
use crate::columns::{Heading, SourceFile, number_with_pi};
use crate::error::Problem;
use crate::formats::{self, ReadRequest, room, shown};
use crate::layout::Layout;
use crate::programs::openmm;
use crate::rows::Files;

/// The files of a run, and how to understand them.
#[derive(Clone, Debug, Default)]
pub struct DataFile {
    /// Each is a file, a folder of Parquet parts or `-` for standard input, with chains of its own.
    pub paths: Vec<PathBuf>,
    /// A second file with the energies, whose rows are matched by their step.
    pub energies: Option<PathBuf>,
    /// A table of each replica's state, as LAMMPS's `temper` logs it, if each replica has a file.
    pub states: Option<PathBuf>,
    /// The runs of a log, counted from 1, if not the last stretch of unchanged dynamics.
    pub runs: Option<RangeInclusive<usize>>,
    pub layout: Layout,
    /// Whether a terminal shows a bar while a long file is read.
    pub shows_bar: bool,
}

impl DataFile {
    /// The file at `path`, with the usual names of columns.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { paths: vec![path.into()], ..Self::default() }
    }

    /// Reads a choice of a log's runs, such as `3` or `2-5`.
    pub fn runs_from(text: &str) -> Option<RangeInclusive<usize>> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (1..=last).contains(&first).then_some(first..=last)
    }

    /// Reads a period such as `360` or `2pi`. The word `none` gives infinity, which is no period.
    pub fn period_from(text: &str) -> Option<f64> {
        let none = text.eq_ignore_ascii_case("none").then_some(f64::INFINITY);
        none.or(number_with_pi(text).filter(|length| *length > 0.0))
    }

    /// Reads the files. Each is first given to `announce`, with the key that names it.
    pub fn gather(
        &self,
        needs: &Needs<'_>,
        announce: &mut dyn FnMut(&str, &Path) -> Result<(), Problem>,
    ) -> Result<Files, Problem> {
        check_several(&self.paths, self.energies.is_some())?;
        let wanted = &|headings: &[Heading]| needs.among(self, headings);
        let request = ReadRequest { wanted, runs: self.runs.clone() };
        let (mut rows, mut widest) = (0, 0);
        let mut read = |key: &str, path: &Path| {
            announce(key, path)?;
            let in_file = |problem: Problem| problem.in_file(shown(path));
            let request = if key == "states" { &ReadRequest::WHOLE } else { &request };
            let tables = formats::read(path, request, self.shows_bar).map_err(in_file)?;
            let width =
                |table: &SourceFile| table.columns.iter().filter(|own| own.is_read()).count();
            (rows, widest) = (rows + tables[0].rows(), widest.max(width(&tables[0])));
            room::for_rows(rows, widest).map_err(in_file)?;
            Ok(tables)
        };
        let tables = self.paths.iter().map(|path| read("file", path));
        let mut tables = tables.collect::<Result<Vec<_>, Problem>>()?;
        if let Some(energies) = &self.energies {
            tables[0].extend(read("energies", energies)?);
            // OpenMM's reporter gives its files fixed names, in a folder of their own.
            let name = energies.file_name().unwrap_or_default().to_string_lossy();
            let beside = [name.replace("energy.csv", "volume.csv"), "volume.csv".into()];
            let mut beside = beside.into_iter().map(|name| energies.with_file_name(name));
            let volumes = beside.find(|path| path != energies && path.exists());
            if let Some(volumes) = volumes.filter(|_| openmm::is_exchange_log(&tables[0][0])) {
                tables[0].extend(read("energies", &volumes)?);
            }
        }
        let states = self.states.as_ref().map(|path| read("states", path)).transpose()?;
        Ok(Files { tables, states: states.map(|mut tables| tables.remove(0)) })
    }
}

/// Fails unless these `paths` can be the files of one run.
fn check_several(paths: &[PathBuf], has_energies: bool) -> Result<(), Problem> {
    if has_energies && paths.len() > 1 {
        return Err(Problem::new(
            "`--energies` goes with one file; let both reporters of each run write to one file",
        ));
    }
    let mut seen = HashSet::new();
    for path in paths {
        if !seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())) {
            let cause = "this file is given twice, so its rows would count twice";
            return Err(Problem::new(cause).in_file(shown(path)));
        }
    }
    Ok(())
}
