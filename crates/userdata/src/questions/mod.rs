//! The three questions that a user can put to a run, and the form of their answers.

mod periods;
mod predict;
mod reweight;
mod run;
mod tau;

use ladderlift_autocorrelation::Correlation;
use ladderlift_tables::records::Sheet;
pub use periods::Periodicity;
pub use predict::{Predicting, predict};
pub use reweight::{Reweighting, reweight};
pub use run::Run;
pub use tau::tau;

/// The answer to a question. Its tables are plain sheets for Python, and polars' for a file.
#[derive(Clone, Debug, Default)]
pub struct Answer<T = Sheet> {
    pub tables: Vec<(&'static str, T)>,
    pub warnings: Vec<String>,
    /// Why some of what was asked has no answer, if so.
    pub failure: Option<String>,
    /// What the run that `predict` recommends gains, or what limits it, in plain words.
    pub advice: Option<String>,
    /// C(t) of the column whose τ was asked for.
    pub correlation: Vec<Correlation>,
}

impl<T> Answer<T> {
    pub fn table(&self, name: &str) -> Option<&T> {
        self.tables.iter().find(|table| table.0 == name).map(|table| &table.1)
    }
}
