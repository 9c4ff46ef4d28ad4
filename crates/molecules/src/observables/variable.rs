//! A user's own variable.

use std::f64::consts::TAU;

use crate::geometry::{Vector, dihedral, distance, radius_of_gyration, rmsd};

/// A function of some atoms' positions. Lengths are in nm, and angles in radians.
#[derive(Clone, Debug)]
pub enum Variable {
    Distance([usize; 2]),
    Dihedral([usize; 4]),
    RadiusOfGyration(Vec<usize>),
    /// The `reference` has a position for each of the `atoms`.
    Rmsd {
        atoms: Vec<usize>,
        reference: Vec<Vector>,
    },
    /// It is 1 where each variable lies in its range, and else 0. An angle's range may pass through ±π.
    Region(Vec<(Variable, [f64; 2])>),
}

impl Variable {
    pub(super) fn atoms(&self) -> Vec<usize> {
        match self {
            Self::Distance(atoms) => atoms.into(),
            Self::Dihedral(atoms) => atoms.into(),
            Self::RadiusOfGyration(atoms) | Self::Rmsd { atoms, .. } => atoms.clone(),
            Self::Region(sides) => sides.iter().flat_map(|(own, _)| own.atoms()).collect(),
        }
    }

    /// The same variable in another structure, where each atom has the `place` that this gives.
    pub fn moved<E>(&self, place: &dyn Fn(usize) -> Result<usize, E>) -> Result<Self, E> {
        let mut moved = self.clone();
        let atoms = match &mut moved {
            Self::Distance(atoms) => &mut atoms[..],
            Self::Dihedral(atoms) => atoms,
            Self::RadiusOfGyration(atoms) | Self::Rmsd { atoms, .. } => atoms,
            Self::Region(sides) => {
                for (own, _) in sides {
                    *own = own.moved(place)?;
                }
                &mut []
            }
        };
        for atom in atoms {
            *atom = place(*atom)?;
        }
        Ok(moved)
    }

    /// `points` gives the positions of some atoms.
    pub(super) fn value(&self, points: &dyn Fn(&[usize]) -> Vec<Vector>) -> f64 {
        match self {
            Self::Distance(atoms) => {
                let ends = points(atoms);
                distance(ends[0], ends[1])
            }
            Self::Dihedral(atoms) => {
                let corners = points(atoms);
                dihedral(std::array::from_fn(|at| corners[at]))
            }
            Self::RadiusOfGyration(atoms) => radius_of_gyration(&points(atoms)),
            Self::Rmsd { atoms, reference } => rmsd(&points(atoms), reference),
            Self::Region(sides) => {
                let holds = |(own, [from, to]): &(Self, [f64; 2])| match (own, own.value(points)) {
                    (Self::Dihedral(_), angle) => {
                        let length =
                            if to < from { (to - from).rem_euclid(TAU) } else { to - from };
                        (angle - from).rem_euclid(TAU) < length
                    }
                    (_, value) => (from..to).contains(&&value),
                };
                sides.iter().all(holds).into()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_of_an_angle_may_pass_through_pi_in_any_spelling() {
        let is_inside = |range, angle: f64| {
            let x = [[1.0, 0.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0], [angle.cos(), angle.sin(), 1.0]];
            Variable::Region(vec![(Variable::Dihedral([0, 1, 2, 3]), range)]).value(&|_| x.into())
        };
        for range in [[2.0, -2.5], [2.0, TAU - 2.5], [2.0 + TAU, -2.5]] {
            assert_eq!(
                [1.9, 2.1, -3.0, -2.4].map(|angle| is_inside(range, angle)),
                [0.0, 1.0, 1.0, 0.0]
            );
        }
        assert_eq!([-0.1, 0.1, 2.4].map(|angle| is_inside([0.0, 2.3], angle)), [0.0, 1.0, 0.0]);
    }
}
