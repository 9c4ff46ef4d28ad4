/// One lettered cell of a figure: a molecule, turned to show its broadest side.
///
/// Atoms are numbered from 0 in the order given. An atom whose position is not finite keeps its
/// number but is not drawn, and neither is a bond or mark that lacks one of its atoms.
#[derive(Clone, Debug, Default)]
pub struct BallAndStick {
    pub title: String,
    /// Each atom has its element's symbol, in either case, and a position in any one unit.
    pub atoms: Vec<(String, [f64; 3])>,
    pub bonds: Vec<[usize; 2]>,
    /// These bonds are highlighted and labelled. A label with no free place is left out.
    pub marks: Vec<([usize; 2], String)>,
}
