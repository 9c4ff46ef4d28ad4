//! The atoms and the box of a structure file, whatever its format.

mod angles;
mod bonds;
mod cif;
mod element;
mod mmcif;
mod pdb;
mod selection;

pub use self::angles::NamedAngle;
use self::selection::Residue;
use crate::{ReadError, UnitCell};

pub(crate) const ANGSTROMS_PER_NM: f64 = 10.0;

/// The atoms of a PDB or mmCIF file, in the file's order.
#[derive(Clone, Debug, PartialEq)]
pub struct Structure {
    atoms: Vec<Atom>,
    /// They are in the order of the file, since their numbers repeat and wrap around.
    residues: Vec<Residue>,
    positions: Vec<[f64; 3]>,
    /// A damaged box is an error only to those who need the box.
    unit_cell: Result<Option<UnitCell>, ReadError>,
}

#[derive(Clone, Debug, PartialEq)]
struct Atom {
    name: String,
    element: String,
}

impl Structure {
    /// Reads the first model, with each residue in its first alternate location.
    ///
    /// The text itself shows whether it is PDB or mmCIF (PDBx).
    pub fn read(text: &str) -> Result<Self, ReadError> {
        if Self::is_cif(text) { mmcif::read(text) } else { pdb::read(text) }
    }

    pub(crate) fn is_cif(text: &str) -> bool {
        mmcif::is_format_of(text)
    }

    /// Each atom's position, in nm.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The file's periodic box. A cell with edges of 0 or 1 Å is a placeholder, and counts as none.
    pub fn unit_cell(&self) -> Result<Option<UnitCell>, ReadError> {
        self.unit_cell.clone()
    }

    /// Each atom's chemical symbol, such as `C` or `Cl`.
    pub fn elements(&self) -> Vec<&str> {
        self.atoms.iter().map(|atom| atom.element.as_str()).collect()
    }

    fn empty() -> Self {
        Self { atoms: Vec::new(), residues: Vec::new(), positions: Vec::new(), unit_cell: Ok(None) }
    }

    /// Adds an atom to the `residue`-th residue, which has this name, chain and number.
    fn push(
        &mut self,
        atom: Atom,
        position: [f64; 3],
        residue: usize,
        [name, chain, number]: [&str; 3],
    ) {
        let place = self.atoms.len();
        if residue > self.residues.len() {
            self.residues.push(Residue {
                name: name.into(),
                chain: chain.into(),
                number: number.into(),
                atoms: place..place,
            });
        }
        self.residues[residue - 1].atoms.end += 1;
        self.atoms.push(atom);
        self.positions.push(position);
    }
}

/// Counts a file's residues, which its format tells apart by some `Label`.
#[derive(Default)]
struct Residues<'t, Label> {
    count: usize,
    label: Option<Label>,
    first_location: Option<&'t str>,
}

impl<'t, Label: PartialEq> Residues<'t, Label> {
    /// The residue of the next atom, or None if that lies in a later alternate location.
    fn admit(&mut self, label: Label, location: &'t str) -> Option<usize> {
        if self.label.as_ref() != Some(&label) {
            *self = Self { count: self.count + 1, label: Some(label), first_location: None };
        }
        (location.is_empty() || *self.first_location.get_or_insert(location) == location)
            .then_some(self.count)
    }

    fn end_chain(&mut self) {
        self.label = None;
    }
}

fn number(what: &str, field: &str) -> Result<f64, String> {
    let value = field.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| format!("the {what} `{field}` is not a finite number"))
}

/// The position in nm, from fields in Å.
fn position([x, y, z]: [&str; 3]) -> Result<[f64; 3], String> {
    let angstroms =
        [number("x coordinate", x)?, number("y coordinate", y)?, number("z coordinate", z)?];
    Ok(angstroms.map(|value| value / ANGSTROMS_PER_NM))
}

/// The box of three edges in Å and three angles in degrees. A field that is left out is empty.
fn unit_cell([a, b, c, alpha, beta, gamma]: [&str; 6]) -> Result<Option<UnitCell>, String> {
    if [a, b, c] == [""; 3] {
        return Ok(None);
    }
    let edges = [number("box edge", a)?, number("box edge", b)?, number("box edge", c)?];
    if edges == [0.0; 3] || edges == [1.0; 3] {
        return Ok(None);
    }
    let angle = |field: &str| if field.is_empty() { Ok(90.0) } else { number("box angle", field) };
    let angles = [angle(alpha)?, angle(beta)?, angle(gamma)?];
    match UnitCell::with_angles(edges.map(|edge| edge / ANGSTROMS_PER_NM), angles) {
        None => Err(format!("no box has the edges {edges:?} Å and the angles {angles:?}")),
        cell => Ok(cell),
    }
}
