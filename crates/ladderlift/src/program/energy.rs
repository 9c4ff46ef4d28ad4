//! `energy`: the native engine's energy and forces, in double precision.

use std::path::Path;

use serde_json::json;

use super::outcome::{Status, Stop};
use super::print;
use crate::pipeline::read_molecule;

pub(super) fn energy(
    system_file: &Path,
    positions_file: &Path,
    json: bool,
) -> Result<Status, Stop> {
    let (system, structure) = read_molecule(system_file, positions_file)?;
    let evaluation =
        system.evaluate(structure.positions()).filter(|found| found.energy.is_finite());
    let Some((evaluation, terms)) = evaluation.zip(system.energies(structure.positions())) else {
        let cause = "the energy is not finite; do two atoms coincide?";
        return Err(Stop::bad_input(format!("{}: {cause}", positions_file.display())));
    };
    if json {
        let terms: Vec<_> =
            terms.iter().map(|(name, energy)| json!({"name": name, "energy": energy})).collect();
        print::json(
            json!({"energy": evaluation.energy, "terms": terms, "forces": evaluation.forces}),
        );
        return Ok(Status::Done);
    }
    let rows = terms.into_iter().chain([("total", evaluation.energy)]);
    print::table(
        ["term", "energy (kJ/mol)"],
        rows.map(|(name, energy)| [name.escape_debug().to_string(), format!("{energy:15.6}")]),
    );
    print::out("");
    let row = |((force, element), atom): ((&[f64; 3], &str), usize)| {
        let [x, y, z] = force.map(|component| format!("{component:12.4}"));
        [atom.to_string(), element.into(), x, y, z]
    };
    print::table(
        ["atom", "element", "force x (kJ/mol/nm)", "y", "z"],
        evaluation.forces.iter().zip(structure.elements()).zip(1..).map(row),
    );
    Ok(Status::Done)
}
