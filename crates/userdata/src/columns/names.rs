//! The usual names of the columns that mean something to us.

use super::{Column, Heading};

pub(crate) const ENERGY: [&str; 7] =
    ["energy", "potential_energy", "potential", "poteng", "epot", "eptot", "pot"];
pub(crate) const BETA: [&str; 3] = ["beta", "β", "inverse_temperature"];
/// AMBER's name for a row's own rung, beside its instantaneous temperature.
pub(crate) const THERMOSTAT: &str = "temp0";
pub(crate) const TEMPERATURE: [&str; 4] = [THERMOSTAT, "temperature", "temp", "kelvin"];
pub(crate) const STATE: [&str; 3] = ["state", "rung", "thermodynamic_state"];
pub(crate) const CHAIN: &str = "chain";
pub(crate) const ADAPTING: &str = "adapting";
pub(crate) const VOLUME: [&str; 3] = ["volume", "box_volume", "vol"];
pub(crate) const PV: &str = "pv";
pub(crate) const DENSITY: &str = "density";
/// The edges of the box, in LAMMPS and in GROMACS.
pub(crate) const EDGES: [[&str; 2]; 3] = [["lx", "box_x"], ["ly", "box_y"], ["lz", "box_z"]];

/// The label and the component of a name such as `metad.bias`.
pub(crate) fn plumed_label(heading: &Heading) -> Option<(&str, &str)> {
    heading.text.rsplit_once('.')
}

/// Whether the name tells of a bias, though not as PLUMED's do.
pub(crate) fn is_plain_bias(heading: &Heading) -> bool {
    !heading.text.contains('.')
        && heading.key.split('_').any(|word| ["bias", "rbias"].contains(&word))
}

/// Beside the kinetic energy, these columns of OpenMM, GROMACS, LAMMPS, NAMD, AMBER and CP2K depend
/// on the velocities.
const KINETIC: [&str; 18] = [
    "enthalpy",
    "etotal",
    "cons_qty",
    "total_energy",
    "conserved_en",
    "toteng",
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

/// Whether the name says that the column depends on the velocities, and so is no potential energy.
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
