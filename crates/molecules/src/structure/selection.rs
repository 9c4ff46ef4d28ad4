//! Residues, and how a user names atoms and sets of atoms.

use std::collections::HashSet;
use std::ops::Range;

use super::Structure;
use crate::geometry::{Vector, distance};

const WATERS: [&str; 12] =
    ["HOH", "WAT", "SOL", "H2O", "TIP", "TIP3", "TIP4", "T3P", "T4P", "SPC", "OPC", "DOD"];
/// A file rounds its positions to 10⁻⁴ nm.
const SAME_PLACE: f64 = 3e-4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Residue {
    pub(super) name: String,
    pub(super) chain: String,
    /// The file's number, with any insertion code.
    pub(super) number: String,
    pub(super) atoms: Range<usize>,
}

impl Residue {
    /// Whether it is water or an ion.
    pub(super) fn is_solvent(&self) -> bool {
        self.atoms.len() == 1 || WATERS.contains(&self.name.as_str())
    }
}

impl Structure {
    /// The atom of a `residue` that has the first of these `names`.
    pub(super) fn atom_in(&self, residue: &Residue, names: &[&str]) -> Option<usize> {
        let named = |name: &&str| {
            residue.atoms.clone().find(|&atom| self.atoms[atom].name.eq_ignore_ascii_case(name))
        };
        names.iter().find_map(named)
    }

    fn solute_residues(&self) -> impl Iterator<Item = &Residue> {
        self.residues.iter().filter(|own| !own.is_solvent())
    }

    /// All atoms but those of water and ions.
    pub fn solute(&self) -> Vec<usize> {
        self.solute_residues().flat_map(|own| own.atoms.clone()).collect()
    }

    /// Gives `ALA3`, or `B_ALA3` if the solute has several chains.
    pub(super) fn labeller(&self) -> impl Fn(&Residue) -> String {
        let has_chains =
            HashSet::<&String>::from_iter(self.solute_residues().map(|own| &own.chain)).len() > 1;
        move |Residue { name, chain, number, .. }| match has_chains {
            true => format!("{chain}_{name}{number}"),
            false => format!("{name}{number}"),
        }
    }

    /// The residue `3` or `ALA3`, which may follow its chain, as in `B:3`. The solute's come first.
    fn residue(&self, name: &str) -> Result<&Residue, String> {
        let (chain, wanted) =
            name.split_once(':').map_or((None, name), |(chain, rest)| (Some(chain.trim()), rest));
        let fits = |own: &&Residue| {
            let names = [own.number.clone(), format!("{}{}", own.name, own.number)];
            chain.is_none_or(|chain| chain == own.chain)
                && names.iter().any(|own| own.eq_ignore_ascii_case(wanted.trim()))
        };
        let (solvent, solute): (Vec<_>, Vec<_>) =
            self.residues.iter().filter(fits).partition(|own| own.is_solvent());
        match if solute.is_empty() { &solvent[..] } else { &solute[..] } {
            [only] => Ok(only),
            [] => Err(format!("the structure has no residue `{name}`")),
            [first, second, ..] if first.chain == second.chain => Err(format!(
                "several residues are `{name}`; give each chain a letter in the structure's file"
            )),
            [first, ..] => Err(format!(
                "several residues are `{name}`; name the chain too, as in `{}:{wanted}`",
                first.chain
            )),
        }
    }

    /// The atoms of the residue of this `name`.
    pub fn atoms_of(&self, name: &str) -> Result<Range<usize>, String> {
        Ok(self.residue(name)?.atoms.clone())
    }

    /// The atoms of the residue that an `atom` is in.
    pub fn residue_around(&self, atom: usize) -> Range<usize> {
        self.residues[self.residues.partition_point(|own| own.atoms.end <= atom)].atoms.clone()
    }

    /// The atom `residue:name`, or the one at this place in the file, counted from 1.
    pub fn atom(&self, name: &str) -> Result<usize, String> {
        let Some((residue, wanted)) = name.rsplit_once(':') else {
            let place = name.trim().parse().map_err(|_| {
                format!("expected an atom such as `3:CA`, or its place in the file, found `{name}`")
            })?;
            let count = self.atoms.len();
            return (1..=count)
                .contains(&place)
                .then(|| place - 1)
                .ok_or(format!("the structure has atoms 1 to {count}, and no atom {place}"));
        };
        let own = self.residue(residue)?;
        self.atom_in(own, &[wanted.trim()]).ok_or_else(|| {
            let names =
                Vec::from_iter(self.atoms[own.atoms.clone()].iter().map(|atom| atom.name.as_str()));
            format!("the residue `{residue}` has no atom `{wanted}`; it has {}", names.join(", "))
        })
    }

    /// The solute's atoms that a `name` stands for: `heavy`, `backbone` or `alpha`.
    pub fn set(&self, name: &str) -> Option<Vec<usize>> {
        let named = |names: &[&str]| {
            let whole = self.solute_residues().filter(|own| self.atom_in(own, &["CA"]).is_some());
            whole
                .flat_map(|own| names.iter().filter_map(|name| self.atom_in(own, &[name])))
                .collect()
        };
        match name.to_lowercase().as_str() {
            "heavy" => Some(
                self.solute().into_iter().filter(|&atom| self.atoms[atom].element != "H").collect(),
            ),
            "backbone" => Some(named(&["N", "CA", "C"])),
            "alpha" => Some(named(&["CA"])),
            _ => None,
        }
    }

    /// The atom that lies at this `position`. So an atom is found again after others were added.
    pub fn atom_at(&self, position: Vector) -> Option<usize> {
        self.positions.iter().position(|&own| distance(own, position) < SAME_PLACE)
    }

    /// Where these `atoms` lie in `other`, a structure of the same solute. They are matched by name.
    pub fn positions_in(&self, atoms: &[usize], other: &Self) -> Result<Vec<Vector>, String> {
        let [own, others] =
            [self, other].map(|structure| Vec::from_iter(structure.solute_residues()));
        if own.len() != others.len() {
            return Err(format!(
                "it has {} residues beside water and ions, and the molecule has {}",
                others.len(),
                own.len()
            ));
        }
        let position = |&atom: &usize| {
            let place = own
                .iter()
                .position(|residue| residue.atoms.contains(&atom))
                .ok_or("only the solute's atoms can be compared")?;
            let (residue, name) = (others[place], self.atoms[atom].name.as_str());
            let found = other.atom_in(residue, &[name]);
            found.map(|found| other.positions[found]).ok_or(format!(
                "its residue {}{} has no atom `{name}`",
                residue.name, residue.number
            ))
        };
        atoms.iter().map(position).collect()
    }
}
