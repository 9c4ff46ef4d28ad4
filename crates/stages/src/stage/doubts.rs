//! What casts doubt on a user's file, for the analyses that come after its import.

use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Doubts {
    /// Why τ of every column is unreliable.
    pub times: Option<String>,
    /// Why the rows cannot show the energy's memory.
    pub memory: Option<String>,
    /// The observables that look periodic but are not said to be, each with its doubt.
    pub periodic: BTreeMap<String, String>,
    /// What to call each chain, should it disagree with the others.
    pub chains: Vec<String>,
}
