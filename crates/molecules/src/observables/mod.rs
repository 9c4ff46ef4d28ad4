//! What is measured on a molecule: its total energy, its backbone angles and the user's variables.

mod variable;

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::Vector3;

pub use self::variable::Variable;
use crate::geometry::{Vector, dihedral};
use crate::{NamedAngle, Structure, UnitCell};

/// A peptide bond has turned over when it is within 60° of the other plane.
const TURNED_COSINE: f64 = 0.5;

/// The columns that an engine measures beside the energy.
#[derive(Clone, Debug)]
pub struct Observables {
    angles: Vec<NamedAngle>,
    variables: Vec<(String, Variable)>,
    /// The molecule of each atom, if there are variables.
    molecules: Vec<usize>,
    /// Each ω, with the sign of its cosine in the structure. They are watched, but not recorded.
    peptide_bonds: Vec<(NamedAngle, f64)>,
}

impl Observables {
    /// Those that every molecule has, and then these `variables`.
    pub fn new(structure: &Structure, variables: Vec<(String, Variable)>) -> Self {
        let with_side = |omega: NamedAngle| {
            let angle = dihedral(omega.atoms.map(|atom| structure.positions()[atom]));
            (omega, libm::cos(angle).signum())
        };
        let peptide_bonds = structure.peptide_bonds().into_iter().map(with_side).collect();
        let molecules = if variables.is_empty() { Vec::new() } else { structure.molecules() };
        Self { angles: structure.numbered_angles(), variables, molecules, peptide_bonds }
    }

    pub fn names(&self) -> Vec<String> {
        let angles = self.angles.iter().map(|angle| angle.name.clone());
        let tildes = self.angles.iter().map(|angle| format!("{}_tilde", angle.name));
        let variables = self.variables.iter().map(|(name, _)| name.clone());
        ["total_energy".into()].into_iter().chain(angles).chain(tildes).chain(variables).collect()
    }

    /// The four atoms of the column of this `name`, if it is an angle.
    pub fn dihedral(&self, name: &str) -> Option<[usize; 4]> {
        match self.variables.iter().find(|own| own.0 == name) {
            Some(&(_, Variable::Dihedral(atoms))) => Some(atoms),
            _ => self.angles.iter().find(|angle| angle.name == name).map(|angle| angle.atoms),
        }
    }

    /// The atoms whose positions it asks for, in rising order.
    pub(crate) fn atoms(&self) -> Vec<usize> {
        let angles = self.angles.iter().chain(self.peptide_bonds.iter().map(|own| &own.0));
        let mut atoms = BTreeSet::from_iter(angles.flat_map(|angle| angle.atoms));
        atoms.extend(self.variables.iter().flat_map(|(_, variable)| variable.atoms()));
        atoms.into_iter().collect()
    }

    /// Fills one chain's `values`: the `energy`, and then one value for each name.
    pub(crate) fn write(
        &self,
        energy: f64,
        kinetic: f64,
        position_of: &dyn Fn(usize) -> Vector,
        cell: Option<UnitCell>,
        values: &mut [f64],
    ) {
        let (energies, rest) = values.split_at_mut(2);
        energies.copy_from_slice(&[energy, energy + kinetic]);
        let (radians, rest) = rest.split_at_mut(self.angles.len());
        let (tildes, rest) = rest.split_at_mut(self.angles.len());
        for ((angle, radians), tilde) in self.angles.iter().zip(radians).zip(tildes) {
            *radians = dihedral(angle.atoms.map(position_of));
            let (sin, cos) = libm::sincos(*radians);
            *tilde = (cos + sin) / 2.0;
        }
        let points = |atoms: &[usize]| {
            let mut points = Vec::from_iter(atoms.iter().map(|&atom| position_of(atom)));
            cell.into_iter().for_each(|cell| self.gather(atoms, &mut points, cell));
            points
        };
        self.variables.iter().zip(rest).for_each(|((_, own), value)| *value = own.value(&points));
    }

    /// Moves each molecule's `points` to their image that is nearest to those of the first molecule.
    ///
    /// A molecule is always whole, and may be longer than half the box. So it moves as one.
    fn gather(&self, atoms: &[usize], points: &mut [Vector], cell: UnitCell) {
        let mut sums = BTreeMap::<usize, (Vector3<f64>, f64)>::new();
        for (&atom, &point) in atoms.iter().zip(&*points) {
            let (sum, count) = sums.entry(self.molecules[atom]).or_default();
            (*sum, *count) = (*sum + Vector3::from(point), *count + 1.0);
        }
        let centre = |atom: usize| sums[&self.molecules[atom]].0 / sums[&self.molecules[atom]].1;
        for (&atom, point) in atoms.iter().zip(points) {
            let apart = centre(atom) - centre(atoms[0]);
            *point = (Vector3::from(*point) + (cell.nearest_image(apart) - apart)).into();
        }
    }

    /// Adds the peptide bonds that are `turned` over now, by their places.
    pub(crate) fn watch(
        &self,
        position_of: &dyn Fn(usize) -> Vector,
        turned: &mut BTreeSet<usize>,
    ) {
        for (place, (omega, side)) in self.peptide_bonds.iter().enumerate() {
            if -side * libm::cos(dihedral(omega.atoms.map(position_of))) > TURNED_COSINE {
                turned.insert(place);
            }
        }
    }

    /// What to say of a chain whose peptide bonds have `turned` so.
    pub(crate) fn warnings(&self, turned: &BTreeSet<usize>) -> Vec<String> {
        let warning = |(omega, side): &(NamedAngle, f64)| {
            format!(
                "the peptide bond `{}` turned over to {}. A cold rung seldom turns it back, so the averages may be trapped; \
                 lower the hottest rung, or heat the `solute` or some angles",
                omega.name,
                if *side < 0.0 { "cis" } else { "trans" }
            )
        };
        turned.iter().filter_map(|&place| self.peptide_bonds.get(place)).map(warning).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ala5() -> Structure {
        Structure::read(include_str!("../../tests/data/ala5.pdb")).unwrap()
    }

    #[test]
    fn the_angles_of_ala5_are_those_that_mdtraj_gives() {
        let expected = [-2.6493, -2.1588, -2.0612, -1.5436, -2.7905, 2.6488, 2.4816, 2.2747];
        let (structure, mut values) = (ala5(), [f64::NAN; 18]);
        Observables::new(&structure, Vec::new()).write(
            -5.0,
            2.0,
            &|atom| structure.positions()[atom],
            None,
            &mut values,
        );
        assert_eq!(values[..2], [-5.0, -3.0]);
        for (index, angle) in expected.into_iter().enumerate() {
            assert!((values[2 + index] - angle).abs() < 1e-4, "{values:?}");
            assert!((values[10 + index] - (angle.cos() + angle.sin()) / 2.0).abs() < 1e-4);
        }
    }

    #[test]
    fn a_distance_goes_to_the_nearest_image_of_another_molecule_alone() {
        let line = |(residue, x): (usize, f64)| {
            format!("HETATM    1  C   UNK A{residue:4}    {x:8.3}   0.000   0.000\n")
        };
        let atoms = [(1, 0.0), (1, 1.5), (2, 3.0), (2, 4.5), (3, 17.0), (3, 18.5)];
        let structure = Structure::read(&atoms.map(line).concat()).unwrap();
        let variables = [[0, 3], [0, 4]].map(|ends| (String::new(), Variable::Distance(ends)));
        let (cell, mut values) = (UnitCell::with_angles([0.8; 3], [90.0; 3]), [0.0; 4]);
        Observables::new(&structure, variables.into()).write(
            0.0,
            0.0,
            &|atom| structure.positions()[atom],
            cell,
            &mut values,
        );
        assert!((values[2] - 0.45).abs() < 1e-12 && (values[3] - 0.1).abs() < 1e-12, "{values:?}");
    }

    #[test]
    fn a_peptide_bond_that_turns_to_cis_is_named() {
        let (structure, mut turned) = (ala5(), BTreeSet::new());
        let (observables, mut x) =
            (Observables::new(&structure, Vec::new()), structure.positions().to_vec());
        observables.watch(&|atom| x[atom], &mut turned);
        assert!(turned.is_empty());
        // The last residue's CA and H change places.
        x.swap(structure.atom("5:CA").unwrap(), structure.atom("5:H").unwrap());
        observables.watch(&|atom| x[atom], &mut turned);
        let [warning] = &observables.warnings(&turned)[..] else { panic!("{turned:?}") };
        assert!(warning.contains("`omega_ALA5` turned over to cis"), "{warning}");
    }
}
