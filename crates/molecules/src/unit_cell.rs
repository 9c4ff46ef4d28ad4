//! A periodic box.

use std::fmt;

use nalgebra::Vector3;

/// A share of the longest edge. It allows for a PDB file's angles, which are rounded to 0.01°.
const ROUNDING: f64 = 3e-4;

/// A periodic box, which may be triclinic.
///
/// It is shown as its volume, with its edges and any angles that are not right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnitCell {
    /// The box vectors in nm. The first lies along x and the second in the xy plane, as OpenMM needs.
    pub(crate) vectors: [[f64; 3]; 3],
}

impl UnitCell {
    /// The box with these edges in nm and the angles α, β and γ in degrees, if they enclose a volume.
    pub(crate) fn with_angles([a, b, c]: [f64; 3], degrees: [f64; 3]) -> Option<Self> {
        // A right angle must give exactly 0, or OpenMM takes the box for triclinic.
        let [cos_alpha, cos_beta, cos_gamma] =
            degrees.map(|angle| libm::sin((90.0 - angle).to_radians()));
        let sin_gamma = (1.0 - cos_gamma * cos_gamma).sqrt();
        let (x, y) = (cos_beta, (cos_alpha - cos_beta * cos_gamma) / sin_gamma);
        let first = Vector3::new(a, 0.0, 0.0);
        let second = Vector3::new(b * cos_gamma, b * sin_gamma, 0.0);
        let third = Vector3::new(x, y, (1.0 - x * x - y * y).sqrt()) * c;
        let vectors = [first, shortened(second, &[first]), shortened(third, &[first, second])];
        (0..3)
            .all(|axis| vectors[axis][axis] > 0.0)
            .then_some(Self { vectors: vectors.map(Into::into) })
    }

    /// The volume in nm³.
    pub fn volume(&self) -> f64 {
        self.vectors[0][0] * self.vectors[1][1] * self.vectors[2][2]
    }

    /// The image of a difference of positions that lies in the box around 0.
    pub(crate) fn nearest_image(&self, apart: Vector3<f64>) -> Vector3<f64> {
        shortened(apart, &self.vectors.map(Vector3::from))
    }

    /// Whether both repeat space in the same way, to within the rounding of a PDB file.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|cell| cell.vectors.map(Vector3::from));
        let allowed = ROUNDING * own.iter().map(Vector3::norm).fold(0.0, f64::max);
        (0..3).all(|edge| shortened(own[edge] - other[edge], &own[..edge]).norm() <= allowed)
    }
}

/// The `vector` less as many of the `earlier` box vectors as bring it nearest to 0.
fn shortened(vector: Vector3<f64>, earlier: &[Vector3<f64>]) -> Vector3<f64> {
    let edges = earlier.iter().enumerate().rev();
    edges
        .fold(vector, |vector, (along, edge)| vector - edge * (vector[along] / edge[along]).round())
}

impl fmt::Display for UnitCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [u, v, w] = self.vectors.map(Vector3::from);
        let [a, b, c] = [u.norm(), v.norm(), w.norm()];
        write!(f, "{:.3} nm³ ({a:.3} × {b:.3} × {c:.3} nm", self.volume())?;
        let cosines = [v.dot(&w) / (b * c), u.dot(&w) / (a * c), u.dot(&v) / (a * b)];
        if cosines != [0.0; 3] {
            let [alpha, beta, gamma] = cosines.map(|cosine| libm::acos(cosine).to_degrees());
            write!(f, ", at {alpha:.2}°, {beta:.2}° and {gamma:.2}°")?;
        }
        f.write_str(")")
    }
}
