//! The dihedral angles that have names.
//!
//! By residue, they are `phi_ALA3`, `psi_ALA3`, `chi1_LEU2` and so on. `omega_PRO4` turns about the
//! peptide bond before its residue.
//!
//! The paper numbers the peptide bonds instead: φ_i = C_i–N_{i+1}–CA_{i+1}–C_{i+1} and
//! ψ_i = N_i–CA_i–C_i–N_{i+1} lie either side of bond i. So `phi1` and `psi2` are one residue's.

use super::{Residue, Structure};
use crate::geometry::distance;

/// A peptide bond is 0.133 nm long, and unbonded C and N keep about 0.3 nm apart.
const LONGEST_PEPTIDE_BOND: f64 = 0.2;
/// The names that each atom along a side chain may have. Four in a row give a χ.
const SIDE_CHAIN: [&[&str]; 7] = [
    &["N"],
    &["CA"],
    &["CB"],
    &["CG", "CG1", "SG", "OG", "OG1"],
    &["CD", "CD1", "OD1", "ND1", "SD"],
    &["NE", "OE1", "CE"],
    &["CZ", "NZ"],
];

/// A dihedral angle, with its four atoms.
#[derive(Clone, Debug)]
pub struct NamedAngle {
    pub name: String,
    pub atoms: [usize; 4],
}

/// There is no angle if an atom is missing, as in a cap.
fn angle(name: String, [a, b, c, d]: [Option<usize>; 4]) -> Option<NamedAngle> {
    Some(NamedAngle { name, atoms: [a?, b?, c?, d?] })
}

/// Two residues in a row, and the angles on either side of the bond between them and about it.
struct Link<'s> {
    residues: [&'s Residue; 2],
    psi: [Option<usize>; 4],
    omega: [Option<usize>; 4],
    phi: [Option<usize>; 4],
}

impl Structure {
    /// For each residue but the last, its link to the next, if a peptide bond joins them.
    fn links(&self) -> impl Iterator<Item = Option<Link<'_>>> {
        self.residues.windows(2).map(|pair| {
            let residues = [&pair[0], &pair[1]];
            let [[n, ca, c], [next_n, next_ca, next_c]] =
                residues.map(|own| ["N", "CA", "C"].map(|name| self.atom_in(own, &[name])));
            // A cap's methyl group stands where CA would.
            let [before, after] =
                residues.map(|own| self.atom_in(own, &["CA", "CH3", "CAY", "CAT"]));
            let link = Link {
                residues,
                psi: [n, ca, c, next_n],
                omega: [before, c, next_n, after.or(next_c)],
                phi: [c, next_n, next_ca, next_c],
            };
            (distance(self.positions[c?], self.positions[next_n?]) < LONGEST_PEPTIDE_BOND)
                .then_some(link)
        })
    }

    /// `phi1` and so on, and then `psi1` and so on. Only residues in a peptide bond are counted.
    pub fn numbered_angles(&self) -> Vec<NamedAngle> {
        let (mut phis, mut psis) = (Vec::new(), Vec::new());
        let (mut number, mut in_chain) = (0, false);
        for link in self.links() {
            if let Some(Link { phi, psi, .. }) = link {
                // A later chain starts after the last residue of the one before.
                number += if in_chain || number == 0 { 1 } else { 2 };
                phis.extend(angle(format!("phi{number}"), phi));
                psis.extend(angle(format!("psi{number}"), psi));
            }
            in_chain = link.is_some();
        }
        [phis, psis].concat()
    }

    /// Every φ, ψ, ω and χ, named for its residue.
    pub fn angles_by_residue(&self) -> Vec<NamedAngle> {
        let (mut all, label) = (Vec::new(), self.labeller());
        for Link { residues: [before, after], psi, omega, phi } in self.links().flatten() {
            all.extend(angle(format!("psi_{}", label(before)), psi));
            all.extend(angle(format!("omega_{}", label(after)), omega));
            all.extend(angle(format!("phi_{}", label(after)), phi));
        }
        for residue in self.residues.iter().filter(|own| !own.is_solvent()) {
            let path =
                Vec::from_iter(SIDE_CHAIN.iter().map_while(|names| self.atom_in(residue, names)));
            for (atoms, order) in path.windows(4).zip(1..) {
                let atoms = std::array::from_fn(|at| atoms[at]);
                all.push(NamedAngle { name: format!("chi{order}_{}", label(residue)), atoms });
            }
        }
        all
    }

    /// The ω of each peptide bond.
    pub(crate) fn peptide_bonds(&self) -> Vec<NamedAngle> {
        let mut angles = self.angles_by_residue();
        angles.retain(|own| own.name.starts_with("omega"));
        angles
    }

    /// The angle of this `name`, in either scheme and any letter case.
    pub fn angle(&self, name: &str) -> Option<NamedAngle> {
        let mut all = self.numbered_angles().into_iter().chain(self.angles_by_residue());
        all.find(|own| own.name.eq_ignore_ascii_case(name))
    }
}
