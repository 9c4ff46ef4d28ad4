//! The names under which a file gives each row's energy, rung and chain.

use crate::Problem;
use crate::columns::column::Column;
use crate::columns::heading::Heading;
use crate::columns::source::SourceFile;
use crate::layout::Layout;

pub const ENERGY: [&str; 7] =
    ["energy", "potential_energy", "potential", "poteng", "epot", "eptot", "pot"];
pub const BETA: [&str; 3] = ["beta", "β", "inverse_temperature"];
/// AMBER's name for a row's own rung, beside its instantaneous temperature.
pub const THERMOSTAT: &str = "temp0";
pub const TEMPERATURE: [&str; 4] = [THERMOSTAT, "temperature", "temp", "kelvin"];
pub const STATE: [&str; 3] = ["state", "rung", "thermodynamic_state"];
pub const CHAIN: &str = "chain";
pub const ADAPTING: &str = "adapting";
pub const VOLUME: [&str; 3] = ["volume", "box_volume", "vol"];
pub const PV: &str = "pv";
pub const DENSITY: &str = "density";
/// The edges of the box, in LAMMPS and in GROMACS.
pub const EDGES: [[&str; 2]; 3] = [["lx", "box_x"], ["ly", "box_y"], ["lz", "box_z"]];

/// The label and the component of a name such as `metad.bias`.
pub fn plumed_label(heading: &Heading) -> Option<(&str, &str)> {
    heading.text.rsplit_once('.')
}

/// Whether the name tells of a bias, though not as PLUMED's do.
pub fn is_plain_bias(heading: &Heading) -> bool {
    !heading.text.contains('.')
        && heading.key.split('_').any(|word| ["bias", "rbias"].contains(&word))
}

pub(crate) fn missing(source: &SourceFile, column: &str, flag: &str) -> Problem {
    let names = Vec::from_iter(source.columns.iter().map(Column::name)).join(", ");
    source
        .problem(format!("there is no column {column}; choose one with {flag} (columns: {names})"))
}

/// The column that gives the rungs, if there plainly is one.
pub(crate) fn rung_column<'a>(layout: &Layout, source: &'a SourceFile) -> Option<&'a Column> {
    match layout.beta.as_ref().or(layout.temperature.as_ref()) {
        _ if layout.goes_by_states(source) => {
            source.find(&[&[THERMOSTAT][..], &STATE].concat()).ok()?
        }
        Some(name) => source.column(name).ok(),
        None => source.find(&[&BETA[..], &TEMPERATURE, &STATE].concat()).ok()?,
    }
}

pub(crate) fn chain_column<'a>(
    layout: &Layout,
    source: &'a SourceFile,
) -> Result<Option<&'a Column>, Problem> {
    layout
        .chain
        .as_ref()
        .map_or_else(|| source.find(&[CHAIN]), |name| source.column(name).map(Some))
}
