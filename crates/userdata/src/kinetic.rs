//! Columns whose names say that they hold velocities, and so are no potential energy.

use crate::columns::column::Column;
use crate::columns::heading::Heading;

/// As OpenMM, GROMACS, LAMMPS, NAMD, AMBER and CP2K name what holds velocities, beside all that is called kinetic.
const KINETIC: [&str; 20] = [
    "enthalpy",
    "etotal",
    "cons_qty",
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
    "total2",
    "total3",
    "tempavg",
    "gpressure",
    "pressavg",
    "gpressavg",
    "econserve",
];

pub(crate) fn is_kinetic(column: &Column) -> bool {
    let key = column.heading.key.as_str();
    key.contains("kinetic")
        || KINETIC.contains(&key)
        || column.heading.text == "TOTAL"
        || is_kinetic_energy(&column.heading)
}

pub fn is_kinetic_energy(heading: &Heading) -> bool {
    let key = heading.key.as_str();
    key.starts_with("kinetic_en") || ["kinetic", "kineng", "ekin", "ektot", "kin"].contains(&key)
}
