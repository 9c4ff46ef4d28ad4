//! A user's file, and how to understand it.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Layout, number_with_pi};

/// A file of columns, and how to understand it. A column is chosen by its name or its number, from 1.
///
/// ```
/// # use ladderlift_userdata::DataFile;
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
pub struct DataFile {
    /// The file, a folder of Parquet parts, or `-` for standard input.
    pub path: PathBuf,
    /// More files of the same run. Each holds chains of its own.
    pub further_paths: Vec<PathBuf>,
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
    /// The barostat's pressure, such as `2000` bar or `1 atm`, if the file does not give it. With `0`, no pV is added.
    pub pressure: Option<String>,
    /// The column of volumes, if it has another name than `volume`.
    pub volume: Option<String>,
    /// The unit of the volume, if the header has none.
    pub volume_unit: Option<String>,
    /// The columns of biases that the energy does not hold, if not PLUMED's `*.bias`; or `none`.
    pub biases: Vec<String>,
    /// A second file with the energies, whose rows are matched by their step.
    pub energies: Option<PathBuf>,
    /// The temperature in kelvin of each value of a column `state`; or else of each file, or each column.
    pub temperatures: Vec<f64>,
    /// The same as inverse temperatures, for energies without a unit.
    pub betas: Vec<f64>,
    /// For one file a replica: a table of each replica's state, as LAMMPS's `temper` logs it.
    pub states: Option<PathBuf>,
    /// The period of the one column that is analysed. Infinity says that it has none.
    pub period: Option<f64>,
    /// The same for columns by name.
    pub periods: Vec<(String, f64)>,
    /// The runs of a LAMMPS, NAMD or AMBER log, counted from 1, if not the last stretch of unchanged dynamics.
    pub runs: Option<RangeInclusive<usize>>,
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
    pub listener: Listener,
}

type Listening = dyn Fn(&Path, f64) + Send + Sync + RefUnwindSafe;

#[derive(Clone, Default)]
pub struct Listener(pub(crate) Option<Arc<Listening>>);

impl fmt::Debug for Listener {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}

impl DataFile {
    /// The file at `path`, with the usual names of columns.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), ..Self::default() }
    }

    /// Tells the `listener`, now and then, which file is being read and what share of it has been.
    #[must_use]
    pub fn with_listener(
        self,
        listener: impl Fn(&Path, f64) + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { listener: Listener(Some(Arc::new(listener))), ..self }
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

    pub fn layout(&self) -> Layout {
        let Self {
            energy,
            beta,
            temperature,
            chain,
            unit,
            pressure,
            volume,
            volume_unit,
            biases,
            temperatures,
            betas,
            period,
            periods,
            conditions,
            discard,
            kinetic,
            rows_per_move,
            size,
            ..
        } = self.clone();
        Layout {
            energy,
            beta,
            temperature,
            chain,
            unit,
            pressure,
            volume,
            volume_unit,
            biases,
            temperatures,
            betas,
            period,
            periods,
            conditions,
            discard,
            kinetic,
            rows_per_move,
            size,
        }
    }
}
