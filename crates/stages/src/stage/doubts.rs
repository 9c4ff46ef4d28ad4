//! What casts doubt on a user's file, for the analyses that come after its import.

use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Doubts {
    /// About τ of every column.
    pub times: Option<String>,
    /// Why the rows cannot show the energy's memory.
    pub memory: Option<String>,
    /// The samples' further columns of energy, of `BIAS` and `WORK`.
    pub further: Vec<&'static str>,
    /// The pipeline's unit of energy in the file's, in which its other columns stay.
    pub energy_unit: Option<f64>,
    /// Whether some energies at β = 0 stand for infinite ones.
    pub has_forbidden: bool,
    /// The observables that look periodic but are not said to be, each with its doubt.
    pub periodic: BTreeMap<String, String>,
    /// What to call each chain, should it disagree with the others.
    pub chains: Vec<String>,
}
