//! Coulomb and Lennard-Jones forces, in each form that OpenMM writes them.

use std::collections::BTreeSet;

use super::COULOMB;
use super::element::XmlElement;
use crate::ReadError;
use crate::native::terms::Terms;

/// Every pair but those that the force's `list` names.
fn pairs_outside(
    force: XmlElement<'_>,
    list: &str,
) -> Result<impl Iterator<Item = [usize; 2]> + use<>, ReadError> {
    let named = BTreeSet::from_iter(force.each(list, |pair| pair.atoms("p"))?);
    let all = (0..force.atoms).flat_map(|j| (0..j).map(move |i| [i, j]));
    Ok(all.filter(move |&[i, j]| !named.contains(&[i, j]) && !named.contains(&[j, i])))
}

pub(super) fn standard(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let read = |element: XmlElement<'_>| {
        Ok([element.number("q")?, element.number("sig")?, element.number("eps")?])
    };
    let mut add = |atoms, [charges, sigma, epsilon]: [f64; 3]| {
        terms.pairs.between(atoms).add_lennard_jones(COULOMB * charges, sigma, epsilon);
    };
    let particles = force.particles(read)?;
    for atoms in pairs_outside(force, "Exceptions")? {
        // The rules of Lorentz and Berthelot.
        let [a, b] = atoms.map(|atom| particles[atom]);
        add(atoms, [a[0] * b[0], 0.5 * (a[1] + b[1]), (a[2] * b[2]).sqrt()]);
    }
    for exception in force.list("Exceptions")? {
        add(exception.atoms("p")?, read(exception)?);
    }
    Ok(())
}

/// Lennard-Jones from tables by atom type, which is how NBFIX is written.
pub(super) fn tabulated(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    if !force.has_energy("acoef(type1, type2)/r^12 - bcoef(type1, type2)/r^6") {
        return Err(
            force.refusal("a CustomNonbondedForce other than CHARMM's Lennard-Jones tables")
        );
    }
    let ((size, repulsion), (other_size, dispersion)) =
        (force.table("acoef")?, force.table("bcoef")?);
    let [kind] = force.parameters("PerParticleParameters", ["type"])?;
    let types = force.particles(|particle| particle.index(&kind, size.min(other_size)))?;
    for [i, j] in pairs_outside(force, "Exclusions")? {
        let a = repulsion[types[i] + size * types[j]];
        terms.pairs.between([i, j]).add(0.0, a, dispersion[types[i] + other_size * types[j]]);
    }
    Ok(())
}

/// CHARMM's own Lennard-Jones parameters for atoms three bonds apart.
pub(super) fn one_four(force: XmlElement<'_>, terms: &mut Terms) -> Result<(), ReadError> {
    let is_one_four = force.has_energy("4*epsilon*((sigma/r)^12-(sigma/r)^6)");
    let Some([sigma, epsilon]) =
        force.parameters("PerBondParameters", ["sigma", "epsilon"]).ok().filter(|_| is_one_four)
    else {
        return super::restraints::on_distances(force, terms);
    };
    for bond in force.list("Bonds")? {
        let pair = terms.pairs.between(bond.atoms("p")?);
        pair.add_lennard_jones(0.0, bond.number(&sigma)?, bond.number(&epsilon)?);
    }
    Ok(())
}
