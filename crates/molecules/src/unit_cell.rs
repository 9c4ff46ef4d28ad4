//! A periodic box.

use std::fmt;

/// A share of the longest edge. It allows for a PDB file's angles, which are rounded to 0.01°.
const ROUNDING: f64 = 3e-4;

/// A periodic box, which may be triclinic.
///
/// It is shown as its volume, with its edges and any angles that are not right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitCell {
    /// In nm. The first lies along x and the second in the xy plane, as OpenMM needs.
    pub(crate) vectors: [[f64; 3]; 3],
}

impl UnitCell {
    /// From edges in nm and the angles α, β and γ in degrees, if they enclose a volume.
    pub(crate) fn with_angles([a, b, c]: [f64; 3], degrees: [f64; 3]) -> Option<Self> {
        // A right angle must give exactly 0, or OpenMM takes the box for triclinic.
        let [cos_alpha, cos_beta, cos_gamma] =
            degrees.map(|angle| libm::sin((90.0 - angle).to_radians()));
        let sin_gamma = (1.0 - cos_gamma * cos_gamma).sqrt();
        let (x, y) = (cos_beta, (cos_alpha - cos_beta * cos_gamma) / sin_gamma);
        let first = [a, 0.0, 0.0];
        let second = [b * cos_gamma, b * sin_gamma, 0.0];
        let third = [c * x, c * y, c * (1.0 - x * x - y * y).sqrt()];
        let vectors = [first, shortened(second, &[first]), shortened(third, &[first, second])];
        (0..3).all(|axis| vectors[axis][axis] > 0.0).then_some(Self { vectors })
    }

    /// In nm³.
    pub fn volume(&self) -> f64 {
        self.vectors[0][0] * self.vectors[1][1] * self.vectors[2][2]
    }

    /// Whether both repeat space in the same way, to within the rounding of a PDB file.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let allowed = ROUNDING * self.vectors.map(length).into_iter().fold(0.0, f64::max);
        (0..3).all(|edge| {
            let difference =
                [0, 1, 2].map(|axis| self.vectors[edge][axis] - other.vectors[edge][axis]);
            length(shortened(difference, &self.vectors[..edge])) <= allowed
        })
    }
}

/// The `vector` less as many of the `earlier` box vectors as bring it nearest to 0.
fn shortened(vector: [f64; 3], earlier: &[[f64; 3]]) -> [f64; 3] {
    earlier.iter().enumerate().rev().fold(vector, |vector, (along, edge)| {
        let times = (vector[along] / edge[along]).round();
        [0, 1, 2].map(|axis| vector[axis] - times * edge[axis])
    })
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn length(vector: [f64; 3]) -> f64 {
    dot(vector, vector).sqrt()
}

impl fmt::Display for UnitCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([a, b, c], [u, v, w]) = (self.vectors.map(length), self.vectors);
        write!(f, "{:.3} nm³ ({a:.3} × {b:.3} × {c:.3} nm", self.volume())?;
        let cosines = [dot(v, w) / (b * c), dot(u, w) / (a * c), dot(u, v) / (a * b)];
        if cosines != [0.0; 3] {
            let [alpha, beta, gamma] = cosines.map(|cosine| libm::acos(cosine).to_degrees());
            write!(f, ", at {alpha:.2}°, {beta:.2}° and {gamma:.2}°")?;
        }
        f.write_str(")")
    }
}
