//! Reads atoms from the fixed columns of a PDB file.

use std::ops::RangeInclusive;

use crate::ReadError;
use crate::observables::Observables;

const ANGSTROMS_PER_NM: f64 = 10.0;

/// The atoms of a PDB file, in the file's order.
#[derive(Clone, Debug, PartialEq)]
pub struct Structure {
    atoms: Vec<Atom>,
    positions: Vec<[f64; 3]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Atom {
    pub(crate) name: String,
    /// Counted through the file, since residue numbers repeat and wrap around.
    pub(crate) residue: usize,
    element: String,
}

impl Structure {
    /// Reads the first model, with each residue in its first alternate location.
    ///
    /// ```
    /// let line = "ATOM      1  CA  ALA A   1      10.000   0.000  -5.000";
    /// let structure = ladderlift_md::Structure::read(line)?;
    /// assert_eq!(structure.positions(), [[1.0, 0.0, -0.5]]);
    /// assert_eq!(structure.elements(), ["C"]);
    /// # Ok::<(), ladderlift_md::ReadError>(())
    /// ```
    pub fn read(text: &str) -> Result<Self, ReadError> {
        let (mut atoms, mut positions) = (Vec::new(), Vec::new());
        let (mut residue, mut residue_label, mut first_location) = (0, None, None);
        for (line, number) in text.lines().zip(1..) {
            match record(line) {
                "ATOM" | "HETATM" => {}
                "END" | "ENDMDL" | "MODEL" if !atoms.is_empty() => break,
                "TER" => {
                    residue_label = None;
                    continue;
                }
                _ => continue,
            }
            let label = Some((columns(line, 22..=27), columns(line, 73..=76)));
            if label != residue_label {
                (residue, residue_label, first_location) = (residue + 1, label, None);
            }
            let location = columns(line, 17..=17);
            if !location.is_empty() && *first_location.get_or_insert(location) != location {
                continue;
            }
            positions.push(position(line).map_err(|cause| ReadError::new(number, cause))?);
            atoms.push(Atom {
                name: columns(line, 13..=16).into(),
                residue,
                element: element(line),
            });
        }
        if atoms.is_empty() {
            let last_line = text.lines().count().max(1);
            return Err(ReadError::new(last_line, "the file has no ATOM or HETATM record"));
        }
        Ok(Self { atoms, positions })
    }

    /// Each atom's position, in nm.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// Each atom's chemical symbol, such as `C` or `Cl`.
    pub fn elements(&self) -> Vec<&str> {
        self.atoms.iter().map(|atom| atom.element.as_str()).collect()
    }

    /// The names of what an engine measures on this structure, beside β and the potential energy.
    pub fn observables(&self) -> Vec<String> {
        Observables::of(self).names()
    }

    /// The four atoms of a backbone angle, such as `phi3`.
    pub fn dihedral(&self, name: &str) -> Option<[usize; 4]> {
        Observables::of(self).dihedral(name)
    }

    pub(crate) fn atoms(&self) -> &[Atom] {
        &self.atoms
    }
}

/// The text in these columns, counted from 1. A line may end before or inside them.
fn columns(line: &str, range: RangeInclusive<usize>) -> &str {
    line.get(range.start() - 1..line.len().min(*range.end())).unwrap_or_default().trim()
}

/// A large serial number can spill into the record's name.
fn record(line: &str) -> &str {
    columns(line, 1..=6).split(|letter: char| !letter.is_alphabetic()).next().unwrap_or_default()
}

fn position(line: &str) -> Result<[f64; 3], String> {
    if line.len() < 54 {
        return Err("the line ends before its coordinates do, in column 54".into());
    }
    let coordinate = |axis: char, range| {
        let field = columns(line, range);
        let angstroms = field.parse::<f64>().ok().filter(|value| value.is_finite());
        angstroms
            .map(|value| value / ANGSTROMS_PER_NM)
            .ok_or_else(|| format!("the {axis} coordinate `{field}` is not a finite number"))
    };
    Ok([coordinate('x', 31..=38)?, coordinate('y', 39..=46)?, coordinate('z', 47..=54)?])
}

fn element(line: &str) -> String {
    let stated = columns(line, 77..=78);
    let is_symbol = !stated.is_empty() && stated.chars().all(|letter| letter.is_ascii_alphabetic());
    let symbol = if is_symbol { stated } else { element_in_name(line) };
    let mut letters = symbol.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).collect::<String>()
        + &letters.as_str().to_lowercase()
}

fn element_in_name(line: &str) -> &str {
    let letters = |range| columns(line, range).trim_matches(|c: char| !c.is_ascii_alphabetic());
    let name = letters(13..=16);
    // An ion is named as its residue is, which tells calcium from an α carbon.
    let is_ion = name == letters(18..=21);
    match name {
        "POT" if is_ion => "K",
        "SOD" if is_ion => "NA",
        "CLA" if is_ion => "CL",
        "CAL" if is_ion => "CA",
        "BR" | "CL" | "FE" | "MG" | "MN" | "SE" | "ZN" => name,
        _ if is_ion && name.len() == 2 => name,
        _ => name.get(..1).unwrap_or("X"),
    }
}
