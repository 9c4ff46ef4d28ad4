//! A user's file, and how to understand it.

use std::num::NonZeroUsize;
use std::path::PathBuf;

/// A file of columns, and how to understand it. A column is chosen by its name or its number, from 1.
///
/// ```
/// # use ladderlift_datafile::DataFile;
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
    /// For `predict`: the column of kinetic energies, if its name does not tell.
    pub kinetic: Option<String>,
    /// For `predict`: the rows from one rung move to the next.
    pub rows_per_move: Option<NonZeroUsize>,
    /// For `predict`: the system to predict for is so many times as large as the pilot's.
    pub size: Option<f64>,
}

impl DataFile {
    /// The file at `path`, with the usual names of columns.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }
}
