//! Columns that hold velocities, which cannot be reweighted.

use crate::columns::column::Column;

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

/// Reweighting by the potential energy leaves velocities at the temperature of their own rung.
pub(crate) fn is_kinetic(column: &Column) -> bool {
    let key = column.heading.key.as_str();
    key.contains("kinetic") || KINETIC.contains(&key)
}

pub(crate) fn is_kinetic_energy(column: &Column) -> bool {
    let key = column.heading.key.as_str();
    key.starts_with("kinetic_en") || ["kinetic", "kineng", "ekin"].contains(&key)
}
