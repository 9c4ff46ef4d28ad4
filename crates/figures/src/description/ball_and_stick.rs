/// One lettered cell of a figure: a molecule, turned to show its broadest side.
///
/// Atoms are numbered from 0 in the order given. An atom whose position is not finite keeps its
/// number but is not drawn, and neither is a bond or mark that lacks one of its atoms.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct BallAndStick {
    pub(crate) title: String,
    pub(crate) atoms: Vec<(String, [f64; 3])>,
    pub(crate) bonds: Vec<[usize; 2]>,
    pub(crate) marks: Vec<([usize; 2], String)>,
}

impl BallAndStick {
    /// A molecule as yet without atoms.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the text beside the panel's letter.
    pub fn title(mut self, text: impl Into<String>) -> Self {
        self.title = text.into();
        self
    }

    /// Adds an atom by its element's symbol, in either case. Positions may be in any one unit.
    pub fn atom(mut self, element: &str, position: [f64; 3]) -> Self {
        self.atoms.push((element.into(), position));
        self
    }

    /// Joins two atoms with a stick.
    pub fn bond(mut self, first: usize, second: usize) -> Self {
        self.bonds.push([first, second]);
        self
    }

    /// Joins two atoms with a highlighted stick, and labels it. A label is left out if there is
    /// no place where it would cover nothing.
    pub fn mark(mut self, first: usize, second: usize, label: impl Into<String>) -> Self {
        self.marks.push(([first, second], label.into()));
        self
    }
}
