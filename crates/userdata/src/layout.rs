//! What the user says of their columns.

use std::num::NonZeroUsize;

use crate::columns::names::{BETA, STATE, TEMPERATURE, THERMOSTAT};
use crate::columns::{Column, SourceFile};

/// How to understand a file's columns. A column is chosen by its name, or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    // These name a column that does not have one of the usual names.
    pub energy: Option<String>,
    pub beta: Option<String>,
    pub temperature: Option<String>,
    pub chain: Option<String>,
    pub volume: Option<String>,
    pub kinetic: Option<String>,
    /// The unit of the energy, if the header has none.
    pub unit: Option<String>,
    pub volume_unit: Option<String>,
    /// The barostat's pressure, such as `2000` bar or `1 atm`. With `0`, no pV is added.
    pub pressure: Option<String>,
    /// The columns of biases that the energy does not hold, if not PLUMED's `*.bias`; or `none`.
    pub biases: Vec<String>,
    /// The temperature of each value of a column `state`; or else of each file, or each column.
    pub temperatures: Vec<f64>,
    pub betas: Vec<f64>,
    /// The period of the one column that is analysed. Infinity says that it has none.
    pub period: Option<f64>,
    pub periods: Vec<(String, f64)>,
    /// Only the rows in which each of these columns has this value are used.
    pub conditions: Vec<(String, String)>,
    /// The number of rows to drop from the start of each chain.
    pub discard: usize,
    /// The number of a pilot's rows from one rung move to the next.
    pub rows_per_move: Option<NonZeroUsize>,
    /// The system to predict for is so many times as large as the pilot's.
    pub size: Option<f64>,
}

impl Layout {
    /// The temperatures or the β that the user lists, if any.
    pub(crate) fn listed(&self) -> &[f64] {
        if self.temperatures.is_empty() { &self.betas } else { &self.temperatures }
    }

    pub(crate) fn names_the_rungs(&self) -> bool {
        self.beta.is_some() || self.temperature.is_some()
    }

    /// Whether a column `state` gives each row's rung, by the user's list or the file's own.
    pub(crate) fn goes_by_states(&self, source: &SourceFile) -> bool {
        !self.listed().is_empty() || !(self.names_the_rungs() || source.stated.ladder.is_empty())
    }

    /// The column that gives the rungs, if there plainly is one.
    pub(crate) fn rung_column<'a>(&self, source: &'a SourceFile) -> Option<&'a Column> {
        match self.beta.as_ref().or(self.temperature.as_ref()) {
            _ if self.goes_by_states(source) => {
                source.find(&[&[THERMOSTAT][..], &STATE].concat()).ok()?
            }
            Some(name) => source.column(name).ok(),
            None => source.find(&[&BETA[..], &TEMPERATURE, &STATE].concat()).ok()?,
        }
    }
}
