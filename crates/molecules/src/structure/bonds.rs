//! The covalent bonds of the solute, as its distances show them.

use std::collections::HashMap;

use super::Structure;
use crate::geometry::distance;

/// No bond is longer than so many nm, so bonded atoms lie in neighbouring cubes of this side.
const LONGEST: f64 = 0.23;

/// In nm, this is longer than any bond of these two elements, and shorter than any contact.
fn reach(elements: [&str; 2]) -> f64 {
    match elements {
        ["H", "H"] => 0.0,
        ["H", _] | [_, "H"] => 0.14,
        ["S", "S"] => LONGEST,
        _ => 0.195,
    }
}

impl Structure {
    /// The atoms that each atom is bonded to, in rising order. Water and ions have none.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let (mut cubes, mut all) =
            (HashMap::<_, Vec<usize>>::new(), vec![Vec::new(); self.atoms.len()]);
        for atom in self.solute() {
            let (here, element) = (self.positions[atom], &self.atoms[atom].element);
            let cube @ [x, y, z] = here.map(|own| (own / LONGEST).floor() as i32 as i64);
            let around = (0..27).map(|n| [x + n / 9 - 1, y + n / 3 % 3 - 1, z + n % 3 - 1]);
            for &other in around.filter_map(|own| cubes.get(&own)).flatten() {
                if distance(here, self.positions[other])
                    < reach([element, &self.atoms[other].element])
                {
                    all[atom].push(other);
                    all[other].push(atom);
                }
            }
            all[atom].sort_unstable();
            cubes.entry(cube).or_default().push(atom);
        }
        all
    }

    /// For each atom, the first atom of its molecule. Bonds join a molecule, and so does a residue.
    pub(crate) fn molecules(&self) -> Vec<usize> {
        let (neighbours, mut firsts) = (self.neighbours(), vec![None; self.atoms.len()]);
        for first in 0..firsts.len() {
            let mut waiting = vec![first];
            while let Some(atom) = waiting.pop() {
                if firsts[atom].is_none() {
                    let residue = self.residue_around(atom);
                    firsts[residue.clone()].fill(Some(first));
                    waiting.extend(neighbours[residue].iter().flatten());
                }
            }
        }
        firsts.into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_disulfide_bond_joins_two_chains_and_a_contact_does_not() {
        let atoms = [("C", 0.0), ("S", 1.82), ("S", 3.87), ("C", 5.69), ("O", 7.9)];
        let line =
            |(name, x)| format!("ATOM      1  {name}   CYX A   1    {x:8.3}   0.000   0.000\n");
        let structure = crate::Structure::read(&atoms.map(line).concat()).unwrap();
        assert_eq!(structure.neighbours(), [&[1][..], &[0, 2], &[1, 3], &[2], &[]]);
    }
}
