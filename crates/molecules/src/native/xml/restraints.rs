//! Custom forces that the engine has no term of its own for.

use super::element::XmlElement;
use crate::ReadError;
use crate::native::formula::Formula;
use crate::native::terms::Terms;
use crate::native::terms::restraints::{Held, Restraints};

pub(super) fn on_positions(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let held = |own: XmlElement<'_>| Ok(Held::Position(own.index("index", own.atoms)?));
    read(force, ["x", "y", "z"], "Particle", held, terms)
}

pub(super) fn on_distances(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    read(force, ["r", "", ""], "Bond", |own| Ok(Held::Distance(own.atoms("p")?)), terms)
}

pub(super) fn on_torsions(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    read(force, ["theta", "", ""], "Torsion", |own| Ok(Held::Torsion(own.atoms("p")?)), terms)
}

/// The force has a list of each `item`, and one of their parameters. Global parameters keep their defaults.
fn read(
    force: XmlElement<'_>,
    coordinates: [&str; 3],
    item: &str,
    held: impl Fn(XmlElement<'_>) -> Result<Held, ReadError>,
    terms: &mut Terms,
) -> Result<(), ReadError> {
    let names = force.each(&format!("Per{item}Parameters"), |own| own.text("name"))?;
    let constants =
        force.each("GlobalParameters", |own| Ok((own.text("name")?, own.number("default")?)))?;
    let formula =
        Formula::parse(force.text("energy")?, &[&coordinates[..], &names].concat(), &constants)
            .map_err(|lack| {
                force.refusal(format!("{lack} (in {})", force.text("type").unwrap_or_default()))
            })?;
    let term = |own: XmlElement<'_>| {
        let parameters = (1..=names.len()).map(|place| own.number(&format!("param{place}")));
        Ok((held(own)?, parameters.collect::<Result<_, _>>()?))
    };
    terms.restraints.push(Restraints { formula, terms: force.each(&format!("{item}s"), term)? });
    Ok(())
}
