//! The forces along bonds.

use std::f64::consts::PI;
use std::sync::Arc;

use super::element::XmlElement;
use crate::ReadError;
use crate::native::terms::Terms;
use crate::native::terms::angles::Angle;
use crate::native::terms::bonds::Bond;
use crate::native::terms::cmap::{Correction, Map};
use crate::native::terms::distances::place;
use crate::native::terms::impropers::Improper;

const HIGHEST_PERIODICITY: usize = 64;
const LARGEST_MAP: usize = 360;

pub(super) fn bonds(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    for bond in force.list("Bonds")? {
        terms.bonds.push(Bond {
            pair: place(bond.atoms("p")?),
            length: bond.number("d")?.into(),
            stiffness: bond.number("k")?.into(),
        });
    }
    Ok(())
}

pub(super) fn angles(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    for angle in force.list("Angles")? {
        terms.angles.push(Angle::new(angle.atoms("p")?, angle.number("a")?, angle.number("k")?));
    }
    Ok(())
}

pub(super) fn torsions(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    for torsion in force.list("Torsions")? {
        let periodicity = torsion.index("periodicity", HIGHEST_PERIODICITY + 1)?;
        let atoms = torsion.atoms("p")?;
        terms.torsions.insert(atoms, periodicity, torsion.number("phase")?, torsion.number("k")?);
    }
    Ok(())
}

pub(super) fn impropers(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let short_way = force
        .matching("energy", "k*min(dtheta, 2*pi-dtheta)^2; dtheta = abs(theta-theta0); pi = #");
    let wrapped = short_way.is_some_and(|[pi]: [f64; 1]| (pi - PI).abs() < 1e-5);
    let is_improper = wrapped || force.has_energy("k*(theta-theta0)^2");
    let Some([k, theta0]) =
        force.parameters("PerTorsionParameters", ["k", "theta0"]).ok().filter(|_| is_improper)
    else {
        return super::restraints::on_torsions(force, terms);
    };
    for torsion in force.list("Torsions")? {
        let (angle, stiffness) = (torsion.number(&theta0)?.into(), torsion.number(&k)?.into());
        terms.impropers.push(Improper { atoms: torsion.atoms("p")?, angle, stiffness, wrapped });
    }
    Ok(())
}

pub(super) fn corrections(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let listed = force.list("Maps")?;
    // A force field lists many maps that a molecule does not use.
    let mut maps: Vec<Option<Arc<Map>>> = vec![None; listed.len()];
    for torsion in force.list("Torsions")? {
        let index = torsion.index("map", listed.len())?;
        let map = match &maps[index] {
            Some(map) => map.clone(),
            None => maps[index].insert(Arc::new(map(listed[index])?)).clone(),
        };
        let atoms = [torsion.atoms("a")?, torsion.atoms("b")?];
        terms.corrections.push(Correction { atoms, map });
    }
    Ok(())
}

fn map(element: XmlElement<'_>) -> Result<Map, ReadError> {
    let size = element.index("size", LARGEST_MAP + 1)?;
    let energies =
        element.children().map(|energy| energy.number("e")).collect::<Result<Vec<_>, _>>()?;
    if size < 3 || energies.len() != size * size {
        return Err(element.error(format!("a map of size {size} has {} energies", energies.len())));
    }
    Ok(Map::new(size, &energies))
}
