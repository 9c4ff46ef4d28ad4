//! Restraints on positions, distances and torsions, each with the user's own formula.

use super::dihedral::Dihedral;
use crate::native::formula::{Formula, Tape};
use crate::native::real::Real;
use crate::native::vector3::Vector3;

#[derive(Clone, Copy, Debug)]
pub(in crate::native) enum Held {
    Position(usize),
    Distance([usize; 2]),
    Torsion([usize; 4]),
}

/// One custom force.
#[derive(Clone, Debug)]
pub(in crate::native) struct Restraints {
    pub(in crate::native) formula: Formula,
    /// What each term holds, and its parameters.
    pub(in crate::native) terms: Vec<(Held, Vec<f64>)>,
}

#[inline(always)]
pub(super) fn add<R: Real>(
    all: &[Restraints],
    x: &[Vector3<R>],
    forces: &mut [Vector3<R>],
    tape: &mut Tape<R>,
) -> R {
    let mut energy = x[0].zero();
    for Restraints { formula, terms } in all {
        for (held, parameters) in terms {
            // The formula is inlined here, so it is called in one place alone.
            let (mut coordinates, mut dihedral) = ([energy.zero(); 3], None);
            match *held {
                Held::Position(atom) => coordinates = x[atom].0,
                Held::Distance([i, j]) => coordinates[0] = (x[i] - x[j]).dot(x[i] - x[j]).sqrt(),
                Held::Torsion(atoms) => {
                    coordinates[0] = dihedral.insert(Dihedral::of(atoms, x)).angle()
                }
            }
            let (own, slopes) = formula.at(coordinates, parameters, tape);
            energy += own;
            match (*held, dihedral) {
                (_, Some(dihedral)) => dihedral.push(slopes[0], forces),
                (Held::Position(atom), _) => forces[atom] -= Vector3(slopes),
                (Held::Distance([i, j]) | Held::Torsion([i, j, ..]), _) => {
                    let pull = (x[i] - x[j]) * (slopes[0] / coordinates[0]);
                    forces[i] -= pull;
                    forces[j] += pull;
                }
            }
        }
    }
    energy
}
