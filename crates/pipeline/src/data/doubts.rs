//! What casts doubt on a user's file, for the analyses that come after its import.

use crate::sheet::Column;

/// As OpenMM, GROMACS and LAMMPS name what holds velocities, beside all that is called kinetic.
const KINETIC: [&str; 10] = [
    "total_energy",
    "conserved_en",
    "kineng",
    "toteng",
    "ekin",
    "etot",
    "temperature",
    "temp",
    "pressure",
    "press",
];

#[derive(Debug, Default)]
pub(crate) struct Doubts {
    /// About τ of every column.
    pub(crate) times: Option<String>,
    /// About all that is reweighted.
    pub(crate) reweighting: Vec<String>,
    /// The highest β whose free energy is tied to the first, if a gap follows it.
    pub(crate) tied_to: Option<f64>,
    /// The observables that hold velocities.
    pub(crate) kinetic: Vec<String>,
}

impl Doubts {
    /// The first reason not to trust reweighted values of `observable`.
    pub(crate) fn about(&self, observable: &str) -> Option<String> {
        match observable {
            "energy" => self.reweighting.first().cloned(),
            _ => self.kinetic.iter().find(|name| *name == observable).map(|name| kinetic(name)),
        }
    }
}

/// Reweighting by the potential energy leaves velocities at the temperature of their own rung.
pub(crate) fn is_kinetic(column: &Column) -> bool {
    let key = column.heading.key.as_str();
    key.contains("kinetic") || KINETIC.contains(&key)
}

pub(super) fn kinetic(name: &str) -> String {
    format!("by its name, `{name}` depends on the velocities, which cannot be reweighted")
}
