//! Units of energy, volume and pressure.

use crate::columns::{ATMOSPHERE, BAR, Column, REDUCED, SourceFile, number};
use crate::error::Problem;
use crate::layout::Layout;

/// One joule for each system, in kJ/mol.
pub(crate) const JOULE: f64 = 6.022_140_76e20;

/// A unit's name, and its size in kJ/mol, in m³ or in pascal.
pub(crate) type Unit = (&'static str, f64);

const ENERGIES: [Unit; 9] = [
    ("kJ/mol", 1.0),
    ("kcal/mol", 4.184),
    ("J/mol", 1e-3),
    ("eV", 96.485_332_123_31),
    ("hartree", 2_625.499_639_48),
    ("J", JOULE),
    ("erg", 1e-7 * JOULE),
    ("pg·µm²/µs²", 1e-15 * JOULE),
    ("ag·nm²/ns²", 1e-21 * JOULE),
];
const VOLUMES: [Unit; 8] = [
    ("nm^3", 1e-27),
    ("A^3", 1e-30),
    ("Å^3", 1e-30),
    ("angstrom^3", 1e-30),
    ("bohr^3", 1.481_847_114_72e-31),
    ("µm^3", 1e-18),
    ("cm^3", 1e-6),
    ("m^3", 1.0),
];
const PRESSURES: [Unit; 7] = [
    ("bar", BAR),
    ("kbar", 1e3 * BAR),
    ("atm", ATMOSPHERE),
    ("Pa", 1.0),
    ("kPa", 1e3),
    ("MPa", 1e6),
    ("GPa", 1e9),
];

fn names(units: &[Unit]) -> String {
    Vec::from_iter(units.iter().map(|unit| unit.0)).join(", ")
}

fn energy_named(name: &str) -> Option<Unit> {
    let plain = |name: &str| {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        letters
            .replace("kilojoules", "kj")
            .replace("kilocalories", "kcal")
            .replace("per", "")
            .replace("mole", "mol")
    };
    ENERGIES.into_iter().find(|unit| plain(unit.0) == plain(name))
}

/// `nm^3` may also be written `nm³`, `nm3` or `nm**3`.
fn volume_named(name: &str) -> Option<Unit> {
    let plain = |name: &str| name.to_lowercase().replace('³', "3").replace(['^', '*', ' '], "");
    VOLUMES.into_iter().find(|unit| plain(unit.0) == plain(name))
}

/// The unit that a header has `written`, or that the user has `given`. They must agree.
fn agreed(
    source: &SourceFile,
    what: &str,
    written: Option<&str>,
    given: Option<&str>,
    named: fn(&str) -> Option<Unit>,
    known: &[Unit],
) -> Result<Option<Unit>, Problem> {
    // An `.xvg` file lists the units of all its columns together, so only a lone one of its kind counts.
    let listed = Vec::from_iter(source.units.iter().filter_map(|name| named(name)));
    let written = written.and_then(named).or(listed.first().copied().filter(|_| listed.len() == 1));
    let unknown = |name| source.problem(format!("unknown unit `{name}` (known: {})", names(known)));
    let given = given.map(|name| named(name).ok_or_else(|| unknown(name))).transpose()?;
    match (written, given) {
        (Some(written), Some(given)) if written.1 != given.1 => Err(source.problem(format!(
            "the header has the {what} in {}, but the unit given is {}",
            written.0, given.0
        ))),
        _ => Ok(written.or(given)),
    }
}

pub(crate) fn is_reduced(energy: &Column) -> bool {
    energy.heading.unit.as_deref() == Some(REDUCED)
}

/// The unit of the `energy`, if it has one.
pub(crate) fn of_energy(
    layout: &Layout,
    source: &SourceFile,
    energy: &Column,
) -> Result<Option<Unit>, Problem> {
    if let Some(given) = layout.unit.as_ref().filter(|_| is_reduced(energy)) {
        return Err(source.problem(format!(
            "the log is in the reduced units `lj`, which are LAMMPS's default, but the unit given is {given}"
        )));
    }
    let written = energy.heading.unit.as_deref();
    agreed(source, "energy", written, layout.unit.as_deref(), energy_named, &ENERGIES)
}

/// The unit of the `energy`, which it must have where the rungs are temperatures.
pub(crate) fn for_temperatures(
    layout: &Layout,
    source: &SourceFile,
    energy: &Column,
) -> Result<Unit, Problem> {
    of_energy(layout, source, energy)?.ok_or_else(|| {
        source.problem(match is_reduced(energy) {
            true => "the log is in reduced units, which have no kelvin; list 1/T with `--betas`".into(),
            false => format!(
                "temperatures need the unit of `{}`, and the header has none that is known; give `--unit` ({}), or for reduced units list 1/T with `--betas`",
                energy.name(),
                names(&ENERGIES[..5])
            ),
        })
    })
}

/// The unit of a volume, under which a header has `written` this.
pub(crate) fn of_volume(
    layout: &Layout,
    source: &SourceFile,
    written: Option<&str>,
) -> Result<Option<Unit>, Problem> {
    agreed(source, "volume", written, layout.volume_unit.as_deref(), volume_named, &VOLUMES)
}

/// The values of a `column` of energies, in the `unit` of the potential energy.
pub(crate) fn converted(column: &Column, unit: Option<Unit>) -> Result<Vec<f64>, Problem> {
    let own = column.heading.unit.as_deref().and_then(energy_named);
    let scale = own.zip(unit).map_or(1.0, |(own, unit)| own.1 / unit.1);
    Ok(column.numbers()?.iter().map(|value| scale * value).collect())
}

/// Reads `2000` or `0.2 GPa`, into the number and the size of its unit, if it has one.
pub(crate) fn pressure(text: &str) -> Result<(f64, Option<f64>), Problem> {
    let value = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = match &text.trim()[value.len()..] {
        "" => Some(None),
        name => {
            PRESSURES.iter().find(|unit| unit.0.eq_ignore_ascii_case(name)).map(|unit| Some(unit.1))
        }
    };
    // A comma could be decimal, or separate thousands.
    let value = number(value.trim()).filter(|number| number.is_finite() && !value.contains(','));
    value.zip(unit).ok_or_else(|| {
        Problem::new(format!(
            "`{text}` is no pressure; give a number of bar, or one with a unit ({})",
            names(&PRESSURES)
        ))
    })
}
