//! What the user says of their columns.

use std::num::NonZeroUsize;

use crate::columns::source::SourceFile;

/// Each field means what that of `DataFile` does, whose documentation is the user's.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub energy: Option<String>,
    pub beta: Option<String>,
    pub temperature: Option<String>,
    pub chain: Option<String>,
    pub unit: Option<String>,
    pub pressure: Option<String>,
    pub volume: Option<String>,
    pub volume_unit: Option<String>,
    pub biases: Vec<String>,
    pub temperatures: Vec<f64>,
    pub betas: Vec<f64>,
    pub period: Option<f64>,
    pub periods: Vec<(String, f64)>,
    pub conditions: Vec<(String, String)>,
    pub discard: usize,
    pub kinetic: Option<String>,
    pub rows_per_move: Option<NonZeroUsize>,
    pub size: Option<f64>,
}

impl Layout {
    /// The temperatures or the β that the user lists, if any.
    pub fn listed(&self) -> &[f64] {
        if self.temperatures.is_empty() { &self.betas } else { &self.temperatures }
    }

    pub(crate) fn names_the_rungs(&self) -> bool {
        self.beta.is_some() || self.temperature.is_some()
    }

    /// Whether a column `state` gives each row's rung, by the user's list or the file's own.
    pub(crate) fn goes_by_states(&self, source: &SourceFile) -> bool {
        !self.listed().is_empty() || !(self.names_the_rungs() || source.stated.ladder.is_empty())
    }
}
