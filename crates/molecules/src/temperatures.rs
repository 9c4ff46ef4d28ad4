//! Whatever in a System has a temperature of its own, apart from the rung's.
//!
//! Both engines hold all particles at the rung's temperature, with one Langevin thermostat.
//! Induced dipoles (AMOEBA, HIPPO) and electrode charges are solved for at each step, so they have
//! no temperature and may run. A barostat is told the rung's; see `openmm/barostat.rs`.

use std::ops::RangeInclusive;

use crate::native::XmlElement;
use crate::{BOLTZMANN, ReadError};

/// A word in the name of a force, and why such a force cannot run.
const REFUSED: [(&str, &str); 2] = [
    (
        "Drude",
        "Drude particles must be kept cold by a second thermostat, but both engines have only one; \
         use a force field without them",
    ),
    ("Thermostat", "it would hold its own temperature against the rung's; remove it"),
];

/// Refuses a System that one thermostat would run wrongly.
pub(crate) fn check(system: XmlElement<'_>) -> Result<(), ReadError> {
    for (force, kind) in system.all_forces() {
        if let Some((_, reason)) = REFUSED.iter().find(|(word, _)| kind.contains(word)) {
            return Err(force.error(format!("the System's {kind} cannot be tempered: {reason}")));
        }
    }
    Ok(())
}

/// A quantity in a custom force that looks like a temperature. It keeps its value on every rung.
#[derive(Clone, Debug)]
pub struct FixedTemperature {
    /// The type of the force.
    pub force: String,
    pub name: String,
}

/// The temperatures, in kelvin, at which molecules are simulated.
const USUAL_KELVIN: RangeInclusive<f64> = 100.0..=1000.0;

/// `T` and `beta` have other meanings too, so their `value` decides.
fn is_temperature(name: &str, value: Option<f64>) -> bool {
    let is_usual = |kelvin: Option<f64>| kelvin.is_some_and(|own| USUAL_KELVIN.contains(&own));
    let name = name.to_lowercase().replace('_', "");
    match name.trim_end_matches(|last: char| last.is_ascii_digit()) {
        "t" | "tref" => is_usual(value),
        "rt" => is_usual(value.map(|energy| energy / BOLTZMANN)),
        "beta" => is_usual(value.map(|beta| 1.0 / (BOLTZMANN * beta))),
        "temp" | "kt" | "kbt" | "kelvin" => true,
        other => other.contains("temperature"),
    }
}

/// The names in a `force`'s expressions and global parameters, each with its value if that is a number.
fn quantities<'x>(force: XmlElement<'x>) -> impl Iterator<Item = (&'x str, Option<f64>)> {
    let globals = force.list("GlobalParameters").unwrap_or_default().into_iter();
    let globals =
        globals.filter_map(|own| Some((own.text("name").ok()?, own.number("default").ok())));
    let nodes = force.node.descendants();
    let expressions =
        nodes.flat_map(|node| ["energy", "expression"].map(|key| node.attribute(key)));
    let statements = expressions.flatten().flat_map(|expression| expression.split(';'));
    globals.chain(statements.flat_map(|statement| {
        let value = statement.split_once('=').and_then(|(_, value)| value.trim().parse().ok());
        let words = statement.split(|own: char| !own.is_alphanumeric() && own != '_');
        words.map(move |word| (word, value))
    }))
}

/// Each name comes once, with the first force that has it.
pub(crate) fn fixed_in_forces(system: XmlElement<'_>) -> Vec<FixedTemperature> {
    let mut found: Vec<FixedTemperature> = Vec::new();
    for (force, kind) in system.all_forces().filter(|(_, kind)| kind.starts_with("Custom")) {
        for (name, _) in quantities(force).filter(|&(name, value)| is_temperature(name, value)) {
            if found.iter().all(|known| known.name != name) {
                found.push(FixedTemperature { force: kind.into(), name: name.into() });
            }
        }
    }
    found
}
