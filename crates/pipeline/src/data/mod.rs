//! τ, reweighting and predictions from a user's own files.

mod blocks;
mod doubts;
mod openmm;
mod predict;
mod reweight;
mod rows;
mod run;
mod solution;
mod tau;

use std::path::{Path, PathBuf};

pub(crate) use blocks::{Blocking, residual_time};
pub(crate) use doubts::{Doubts, is_kinetic};
use ladderlift_figures::Figure;
pub use reweight::Reweighting;
pub(crate) use rows::{Rows, end_to_end};
pub(crate) use run::Run;
pub(crate) use tau::{in_words, is_counter, unsettled};

use crate::input::Problem;
use crate::sheet::{Sheet, shown};
use crate::store::files;
use crate::{Failure, InputError, Table};

/// A file of columns, and how to understand it. A column is chosen by its name or its number, from 1.
///
/// ```
/// use ladderlift_pipeline::DataFile;
///
/// let folder = tempfile::tempdir()?;
/// let rows: String = (0..4000u64).map(|n| format!("{n};{},5\n", (n / 4).pow(3) % 1009)).collect();
/// std::fs::write(folder.path().join("run.csv"), format!("Step;Energy\n{rows}"))?;
///
/// let answer = DataFile::new(folder.path().join("run.csv")).tau(Some("energy"), false)?;
/// let row = answer.table("tau").unwrap().rows().next().unwrap();
/// assert!((row.number("tau") - 4.0).abs() < 4.0 * row.number("tau_error"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DataFile {
    /// The file, a folder of Parquet parts, or `-` for standard input.
    pub path: PathBuf,
    /// The column of potential energies, if it has another name than `energy`.
    pub energy: Option<String>,
    /// The column of inverse temperatures, if it has another name than `beta`.
    pub beta: Option<String>,
    /// The column of temperatures in kelvin, if it has another name than `temperature`.
    pub temperature: Option<String>,
    /// The column that tells chains apart, if it has another name than `chain`.
    pub chain: Option<String>,
    /// The unit of the energy, if the header has none.
    pub unit: Option<String>,
    /// A second file with the energies, whose rows are matched by their step.
    pub energies: Option<PathBuf>,
    /// The temperature in kelvin of each value of a column `state`.
    pub temperatures: Vec<f64>,
    /// Only rows in which each of these columns has this value.
    pub conditions: Vec<(String, String)>,
    /// Rows to drop from the start of each chain.
    pub discard: usize,
}

/// What was found in a [`DataFile`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// By name.
    pub tables: Vec<(&'static str, Table)>,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// Why some of what was asked has no answer, if so.
    pub failure: Option<String>,
    figure: Option<Figure>,
}

impl DataFile {
    /// The file at `path`, with the usual names of columns.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    fn answer(
        &self,
        ask: impl FnOnce(&Rows) -> Result<Answer, Problem>,
    ) -> Result<Answer, InputError> {
        let answer = || {
            let mut sheets = Sheet::read(&self.path)?;
            if let Some(path) = &self.energies {
                sheets.extend(Sheet::read(path).map_err(|problem| problem.in_file(path))?);
            }
            let rows = Rows::new(self, sheets)?;
            let mut answer = ask(&rows)?;
            answer.warnings.splice(..0, rows.sheet.warnings);
            Ok(answer)
        };
        answer().map_err(|problem: Problem| problem.into_error(shown(&self.path)))
    }
}

impl Answer {
    /// The table of this name.
    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.0 == name).map(|table| &table.1)
    }

    /// Writes the answer's figure: as PNG if the `path` ends so, and else as SVG.
    pub fn plot(&self, path: &Path) -> Result<(), Failure> {
        let figure =
            self.figure.as_ref().ok_or_else(|| Failure::other("there is nothing to plot"))?;
        let is_png = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("png"));
        let bytes =
            if is_png { figure.png().map_err(Failure::other)? } else { figure.svg().into() };
        files::write(&Path::new(".").join(path), &bytes)
    }
}
