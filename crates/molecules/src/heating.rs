//! Ladders that heat a part of the potential, while the thermostat stays at the coldest rung.
//!
//! A rung at β scales that part by λ = β/β₀. Solute tempering is the REST2 of Wang, Friesner and
//! Berne (J. Phys. Chem. B 115, 9431, 2011). Stratmann, Moroy, Tufféry and Murail gave its serial
//! form, SST2 (J. Chem. Theory Comput. 21, 10705, 2025).

use std::collections::BTreeSet;

use ladderlift_tempering::Path;
use serde::Serialize;

use crate::Structure;
use crate::geometry::{Vector, dihedral};

/// What a ladder heats, if that is not everything.
#[derive(Clone, Debug)]
pub struct Heating {
    /// β₀, at which the potential is the System's own.
    pub physical_beta: f64,
    pub part: Heated,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Heated {
    /// The potential is λ·U_solute + √λ·U_cross + U_rest.
    Solute(Solute),
    /// The potential is U − (1 − λ)·ΣF.
    Angles(Vec<FlattenedAngle>),
}

/// The atoms and the torsions that solute tempering scales.
#[derive(Clone, Debug, Serialize)]
pub struct Solute {
    atoms: Vec<usize>,
    /// The proper torsions that end in the solute, in both directions. Those of peptide bonds stay
    /// as they are, or a hot rung would leave a bond in cis.
    pub(crate) torsions: BTreeSet<[usize; 4]>,
    #[serde(skip)]
    pub(crate) is_everything: bool,
}

/// An angle with its free energy F.
#[derive(Clone, Debug, Serialize)]
pub struct FlattenedAngle {
    pub atoms: [usize; 4],
    /// F's coefficients of cos ns and sin ns in kJ/mol, from n = 1.
    pub harmonics: Vec<[f64; 2]>,
}

impl Solute {
    pub fn new(structure: &Structure, atoms: impl IntoIterator<Item = usize>) -> Self {
        let (atoms, neighbours) = (BTreeSet::from_iter(atoms), structure.neighbours());
        let peptide_bonds = structure.peptide_bonds().into_iter().map(|omega| omega.atoms);
        let rigid = BTreeSet::from_iter(peptide_bonds.flat_map(|[_, c, n, _]| [[c, n], [n, c]]));
        let mut torsions = BTreeSet::new();
        for &first in &atoms {
            let onward = |from: usize, before: usize| {
                neighbours[from].iter().filter(move |&&own| own != before)
            };
            for &second in &neighbours[first] {
                for &third in
                    onward(second, first).filter(|&&third| !rigid.contains(&[second, third]))
                {
                    for &last in onward(third, second) {
                        torsions
                            .extend([[first, second, third, last], [last, third, second, first]]);
                    }
                }
            }
        }
        Self {
            is_everything: atoms.len() == neighbours.len(),
            atoms: atoms.into_iter().collect(),
            torsions,
        }
    }

    /// Whether it is the whole System, so that nothing lies across its border.
    pub fn is_everything(&self) -> bool {
        self.is_everything
    }
}

impl Heating {
    pub fn path(&self) -> Path {
        match &self.part {
            Heated::Solute(solute) if !solute.is_everything => {
                Path::Solute { physical_beta: self.physical_beta }
            }
            _ => Path::Straight,
        }
    }

    /// The columns that come between the heated energy and a molecule's usual observables.
    pub fn columns(&self) -> &'static [&'static str] {
        if self.path() == Path::Straight { &["energy"] } else { &["cross_energy", "energy"] }
    }

    /// Writes the terms of the path, and returns the `values` that follow them.
    ///
    /// `solute` has U_solute and U_cross, if the solute is what is heated.
    pub(crate) fn write<'v>(
        &self,
        solute: [f64; 2],
        position_of: &dyn Fn(usize) -> Vector,
        values: &'v mut [f64],
    ) -> &'v mut [f64] {
        let (terms, rest) = values.split_at_mut(self.columns().len());
        match &self.part {
            Heated::Angles(angles) => {
                terms[0] = angles.iter().map(|own| own.free_energy(position_of)).sum()
            }
            Heated::Solute(_) => {
                terms.fill(solute[1]);
                terms[0] = solute[0] + 0.5 * solute[1];
            }
        }
        rest
    }
}

impl FlattenedAngle {
    fn free_energy(&self, position_of: &dyn Fn(usize) -> Vector) -> f64 {
        let angle = dihedral(self.atoms.map(position_of));
        let term = |([a, b], order): (&[f64; 2], u8)| {
            let (sin, cos) = libm::sincos(f64::from(order) * angle);
            a * cos + b * sin
        };
        self.harmonics.iter().zip(1..).map(term).sum()
    }
}

/// The β of the thermostat and the λ of the potential, on the rung at `beta`.
pub(crate) fn on_rung(heating: Option<&Heating>, beta: f64) -> (f64, f64) {
    heating.map_or((beta, 1.0), |own| (own.physical_beta, beta / own.physical_beta))
}

/// The names of all that an engine measures after its first term.
pub fn columns(
    heating: Option<&Heating>,
    observables: &crate::Observables,
    has_volume: bool,
) -> Vec<String> {
    let first = heating.map_or(&[][..], Heating::columns).iter().map(|&name| name.into());
    first.chain(observables.names()).chain(has_volume.then(|| "volume".into())).collect()
}
