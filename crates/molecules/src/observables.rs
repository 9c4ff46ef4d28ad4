//! What is measured on a molecule: its total energy and its backbone angles.
//!
//! φ_i = C_i–N_{i+1}–CA_{i+1}–C_{i+1} and ψ_i = N_i–CA_i–C_i–N_{i+1} lie either side of the peptide
//! bond that follows residue i. Only residues in a peptide bond are counted, from 1.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use nalgebra::Vector3;

use crate::Structure;

/// A peptide bond is 0.133 nm long, and unbonded C and N keep about 0.3 nm apart.
const LONGEST_PEPTIDE_BOND: f64 = 0.2;

pub(crate) type Vector = [f64; 3];

#[derive(Clone, Debug)]
pub(crate) struct Observables {
    angles: Vec<BackboneAngle>,
}

#[derive(Clone, Debug)]
struct BackboneAngle {
    name: String,
    atoms: [usize; 4],
}

impl Observables {
    pub(crate) fn of(structure: &Structure) -> Self {
        // There is no angle if an atom is missing, as in a cap.
        let angle = |name, [a, b, c, d]: [Option<usize>; 4]| {
            Some(BackboneAngle { name, atoms: [a?, b?, c?, d?] })
        };
        let (mut phis, mut psis) = (Vec::new(), Vec::new());
        let (mut number, mut in_chain) = (0, false);
        for pair in backbones(structure).windows(2) {
            let ([n, ca, c], [next_n, next_ca, next_c]) = (pair[0], pair[1]);
            let is_bonded = c.zip(next_n).is_some_and(|(c, n)| {
                distance(structure.positions()[c], structure.positions()[n]) < LONGEST_PEPTIDE_BOND
            });
            if is_bonded {
                // A later chain starts after the last residue of the one before.
                number += if in_chain || number == 0 { 1 } else { 2 };
                phis.extend(angle(format!("phi{number}"), [c, next_n, next_ca, next_c]));
                psis.extend(angle(format!("psi{number}"), [n, ca, c, next_n]));
            }
            in_chain = is_bonded;
        }
        Self { angles: [phis, psis].concat() }
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let angles = self.angles.iter().map(|angle| angle.name.clone());
        let tildes = self.angles.iter().map(|angle| format!("{}_tilde", angle.name));
        ["total_energy".into()].into_iter().chain(angles).chain(tildes).collect()
    }

    pub(crate) fn dihedral(&self, name: &str) -> Option<[usize; 4]> {
        self.angles.iter().find(|angle| angle.name == name).map(|angle| angle.atoms)
    }

    /// The atoms of each angle of a `kind`, `phi` or `psi`.
    pub(crate) fn dihedrals(&self, kind: &str) -> impl Iterator<Item = [usize; 4]> {
        self.angles.iter().filter(move |angle| angle.name.starts_with(kind)).map(|own| own.atoms)
    }

    /// The atoms whose positions [`write`](Self::write) asks for, in rising order.
    pub(crate) fn atoms(&self) -> Vec<usize> {
        let atoms: BTreeSet<_> = self.angles.iter().flat_map(|angle| angle.atoms).collect();
        atoms.into_iter().collect()
    }

    /// Fills one chain's `values`: the `energy` that moves the rung, and then one value for each name.
    pub(crate) fn write(
        &self,
        energy: f64,
        kinetic: f64,
        position_of: impl Fn(usize) -> Vector,
        values: &mut [f64],
    ) {
        let (energies, rest) = values.split_at_mut(2);
        energies.copy_from_slice(&[energy, energy + kinetic]);
        let (radians, tildes) = rest.split_at_mut(self.angles.len());
        for ((angle, radians), tilde) in self.angles.iter().zip(radians).zip(tildes) {
            *radians = dihedral(angle.atoms.map(&position_of));
            let (sin, cos) = libm::sincos(*radians);
            *tilde = (cos + sin) / 2.0;
        }
    }
}

/// Each residue's N, CA and C.
fn backbones(structure: &Structure) -> Vec<[Option<usize>; 3]> {
    let atoms: Vec<_> = structure.atoms.iter().enumerate().collect();
    let residues = atoms.chunk_by(|(_, a), (_, b)| a.residue == b.residue);
    residues
        .map(|residue| {
            let find = |name| residue.iter().find(|(_, atom)| atom.name == name);
            ["N", "CA", "C"].map(|name| find(name).map(|&(index, _)| index))
        })
        .collect()
}

/// atan2(|b₂| b₁·(b₂×b₃), (b₁×b₂)·(b₂×b₃)), in (−π, π]: clockwise along b₂ is positive (IUPAC).
pub(crate) fn dihedral(corners: [Vector; 4]) -> f64 {
    let [a, b, c, d] = corners.map(Vector3::from);
    let (b1, b2, b3) = (b - a, c - b, d - c);
    let normal = b2.cross(&b3);
    let angle = libm::atan2(b2.norm() * b1.dot(&normal), b1.cross(&b2).dot(&normal));
    if angle <= -PI { PI } else { angle }
}

pub(crate) fn distance(a: Vector, b: Vector) -> f64 {
    (Vector3::from(a) - Vector3::from(b)).norm()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clockwise_turn_is_positive_and_trans_is_plus_pi() {
        let turned = |x, y| dihedral([[1.0, 0.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0], [x, y, 1.0]]);
        assert_eq!(turned(1.0, 0.0), 0.0);
        assert_eq!(turned(0.0, 1.0), PI / 2.0);
        assert_eq!(turned(0.0, -1.0), -PI / 2.0);
        assert_eq!(turned(-1.0, -1e-300), PI);
    }

    #[test]
    fn the_angles_of_ala5_are_those_that_mdtraj_gives() {
        let expected = [-2.6493, -2.1588, -2.0612, -1.5436, -2.7905, 2.6488, 2.4816, 2.2747];
        let structure = Structure::read(include_str!("../tests/data/ala5.pdb")).unwrap();
        let mut values = [f64::NAN; 18];
        Observables::of(&structure).write(
            -5.0,
            2.0,
            |atom| structure.positions()[atom],
            &mut values,
        );
        assert_eq!(values[..2], [-5.0, -3.0]);
        for (index, angle) in expected.into_iter().enumerate() {
            assert!((values[2 + index] - angle).abs() < 1e-4, "{values:?}");
            assert!((values[10 + index] - (angle.cos() + angle.sin()) / 2.0).abs() < 1e-4);
        }
    }
}
