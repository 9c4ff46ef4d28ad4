//! Starts apart: a short peptide with each residue turned into a basin of its own.
//!
//! A turn about a bond is rigid, so it keeps every length, angle and chirality. It is undone if it
//! costs too much energy, as when it meets another atom, the solvent or a restraint.

use ladderlift_tempering::Generator;
use nalgebra::Vector3;
use rand::RngExt;

use crate::Structure;
use crate::geometry::{Vector, dihedral};

/// A longer chain may have a fold, which no run of ours would find again.
const MOST_RESIDUES: usize = 12;
/// One residue's turn may cost so many kJ/mol. A left-handed alanine costs under half, even unrelaxed.
const HIGHEST_RISE: f64 = 100.0;

/// (φ, ψ) in degrees.
const LEFT_HELIX: [f64; 2] = [60.0, 40.0];
const RIGHT_HELIX: [f64; 2] = [-65.0, -40.0];
const EXTENDED: [f64; 2] = [-75.0, 150.0];

/// One dihedral angle, and the atoms that move with its last.
struct Hinge {
    atoms: [usize; 4],
    moved: Vec<usize>,
}

/// The hinges φ and ψ of each residue that has a φ. One in a ring, such as proline's φ, is left out.
pub(crate) struct Backbone(Vec<[Option<Hinge>; 2]>);

impl Backbone {
    pub(crate) fn of(structure: &Structure) -> Self {
        let angles = structure.numbered_angles();
        let of_kind =
            |kind| angles.iter().filter(move |own| own.name.starts_with(kind)).map(|own| own.atoms);
        let phis = Vec::from_iter(of_kind("phi"));
        if phis.len() > MOST_RESIDUES {
            return Self(Vec::new());
        }
        let neighbours = structure.neighbours();
        let residue = |phi: [usize; 4]| {
            let psi = of_kind("psi").find(|psi| psi[1] == phi[2]);
            [Some(phi), psi].map(|atoms| Hinge::new(&neighbours, atoms?))
        };
        Self(phis.into_iter().map(residue).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Half the residues become left-handed. `energy` gives the potential of trial positions.
    pub(crate) fn turned<E>(
        &self,
        mut positions: Vec<Vector>,
        rng: &mut Generator,
        mut energy: impl FnMut(&[Vector]) -> Result<f64, E>,
    ) -> Result<Vec<Vector>, E> {
        let mut current = energy(&positions)?;
        for hinges in &self.0 {
            let basin = match (rng.random(), rng.random()) {
                (true, _) => LEFT_HELIX,
                (false, true) => RIGHT_HELIX,
                (false, false) => EXTENDED,
            };
            let mut trial = positions.clone();
            for (hinge, degrees) in hinges.iter().zip(basin) {
                hinge.iter().for_each(|hinge| hinge.turn_to(degrees.to_radians(), &mut trial));
            }
            let next = energy(&trial)?;
            if next < current + HIGHEST_RISE {
                (positions, current) = (trial, next);
            }
        }
        Ok(positions)
    }
}

impl Hinge {
    /// There is none if the middle bond lies in a ring.
    fn new(neighbours: &[Vec<usize>], atoms: [usize; 4]) -> Option<Self> {
        let [_, pivot, tip, _] = atoms;
        let (mut moved, mut is_reached, mut next) = (vec![tip], vec![false; neighbours.len()], 0);
        is_reached[tip] = true;
        while let Some(&atom) = moved.get(next) {
            for &other in &neighbours[atom] {
                if (atom, other) != (tip, pivot) && !std::mem::replace(&mut is_reached[other], true)
                {
                    moved.push(other);
                }
            }
            if is_reached[pivot] {
                return None;
            }
            next += 1;
        }
        Some(Self { atoms, moved })
    }

    /// Turns by Rodrigues' formula: r ← r·cos θ + (n × r)·sin θ + n·(n·r)·(1 − cos θ).
    fn turn_to(&self, angle: f64, x: &mut [Vector]) {
        let corners = self.atoms.map(|atom| x[atom]);
        let (sin, cos) = libm::sincos(angle - dihedral(corners));
        let [_, pivot, tip, _] = corners.map(Vector3::from);
        let axis = (tip - pivot).normalize();
        for &atom in &self.moved {
            let arm = Vector3::from(x[atom]) - tip;
            let (across, along) = (axis.cross(&arm), axis.dot(&arm) * (1.0 - cos));
            x[atom] = (tip + arm * cos + across * sin + axis * along).into();
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::geometry::distance;

    fn turned(pdb: &str, rise: f64) -> (Structure, Vec<Vector>) {
        let structure = Structure::read(pdb).unwrap();
        let given = structure.positions();
        let energy = |x: &[Vector]| Ok::<_, ()>(if x == given { 0.0 } else { rise });
        let mut rng = Generator::seed_from_u64(1);
        let turned = Backbone::of(&structure).turned(given.into(), &mut rng, energy).unwrap();
        (structure, turned)
    }

    #[test]
    fn a_turn_sets_the_angles_and_keeps_every_bond_even_of_a_ring() {
        let ala5 = include_str!("../tests/data/ala5.pdb");
        for pdb in [ala5, include_str!("../tests/data/mixed-amber.pdb")] {
            let (structure, after) = turned(pdb, 0.0);
            let before = structure.positions();
            for (a, b) in (0..after.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let own = distance(before[a], before[b]);
                assert!(
                    own > 0.19 || (distance(after[a], after[b]) - own).abs() < 1e-9,
                    "{a} and {b}"
                );
            }
            let phi = dihedral(structure.angle("phi2").unwrap().atoms.map(|atom| after[atom]));
            let is_at = |basin: &[f64; 2]| (phi.to_degrees() - basin[0]).abs() < 1e-6;
            assert!([LEFT_HELIX, RIGHT_HELIX, EXTENDED].iter().any(is_at), "{phi}");
        }
    }

    #[test]
    fn a_turn_into_a_clash_is_undone() {
        for rise in [2.0 * HIGHEST_RISE, f64::NAN] {
            let (structure, after) = turned(include_str!("../tests/data/ala5.pdb"), rise);
            assert_eq!(after, structure.positions());
        }
    }
}
