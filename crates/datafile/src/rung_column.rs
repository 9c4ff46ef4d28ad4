//! The names under which a file gives each row's rung.

use crate::columns::column::Column;
use crate::columns::source::SourceFile;
use crate::data_file::DataFile;

pub(crate) const BETA: [&str; 3] = ["beta", "β", "inverse_temperature"];
pub(crate) const TEMPERATURE: [&str; 3] = ["temperature", "temp", "kelvin"];
pub(crate) const STATE: [&str; 3] = ["state", "rung", "thermodynamic_state"];

/// The column that gives the rungs, if there plainly is one.
pub(crate) fn rung_column<'a>(file: &DataFile, source: &'a SourceFile) -> Option<&'a Column> {
    match file.beta.as_ref().or(file.temperature.as_ref()) {
        Some(name) => source.column(name).ok(),
        None => source.find(&[&BETA[..], &TEMPERATURE, &STATE].concat()).ok()?,
    }
}
