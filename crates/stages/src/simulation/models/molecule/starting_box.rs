//! The key `box` of a molecule: which of its two files gives the periodic box.
//!
//! Neither is always right. After a run at constant pressure the structure has the new box, while
//! that of a crystal has nothing to do with the simulation. So a difference is refused until the
//! user chooses.

use std::path::Path;

use ladderlift_molecules::{Structure, UnitCell};
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::yaml::Node;

/// The file that gives the box.
#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum BoxSource {
    System,
    Positions,
}

/// The box to use in place of the System's. There is none where both agree, since the
/// System's has more digits.
///
/// `of_system` is None for a System that is not periodic.
pub(super) fn replacement(
    model: &Node,
    source: Option<BoxSource>,
    (system_file, of_system): (&Path, Option<UnitCell>),
    (positions_file, structure): (&Path, &Structure),
) -> Result<Option<UnitCell>, Problem> {
    let (system, positions) = (system_file.display(), positions_file.display());
    match (source, of_system, structure.unit_cell()) {
        (Some(BoxSource::Positions), None, _) => {
            Err(model.fault("box", format!("no force of {system} is periodic, so it has no box")))
        }
        (Some(BoxSource::Positions), _, Ok(None)) => {
            Err(model.fault("box", format!("{positions} has no box (CRYST1 or _cell)")))
        }
        (Some(BoxSource::Positions), _, Err(error)) => {
            Err(Problem::new(error.cause).on_line(error.line).in_file(positions_file))
        }
        (Some(BoxSource::Positions), Some(own), Ok(Some(other))) => {
            Ok((!own.agrees_with(&other)).then_some(other))
        }
        (None, Some(own), Ok(Some(other))) if !own.agrees_with(&other) => {
            Err(model.at("positions").problem(format!(
                "the boxes differ: {positions} has {other}, but {system} has {own}, {}. \
                 Add `box: positions` to the model to use the first, as after a run at constant pressure, \
                 or `box: system` to use the second",
                comparison(own.volume() / other.volume())
            )))
        }
        (None, Some(own), Err(error)) => {
            let cause = format!(
                "{}. Mend it, or add `box: system` to the model to use the System's box, of {own}",
                error.cause
            );
            Err(Problem::new(cause).on_line(error.line).in_file(positions_file))
        }
        _ => Ok(None),
    }
}

fn comparison(ratio_of_volumes: f64) -> String {
    match 100.0 * (ratio_of_volumes - 1.0) {
        more @ 0.05.. => format!("which is {more:.1}% more volume"),
        less @ ..-0.05 => format!("which is {:.1}% less volume", -less),
        _ => "which is another shape".into(),
    }
}
