//! Lengths and angles of positions in nm.

use std::f64::consts::PI;

use nalgebra::{Matrix3, Vector3};

pub(crate) type Vector = [f64; 3];

/// atan2(|b₂| b₁·(b₂×b₃), (b₁×b₂)·(b₂×b₃)), in (−π, π]: clockwise along b₂ is positive (IUPAC).
pub(crate) fn dihedral(corners: [Vector; 4]) -> f64 {
    let [a, b, c, d] = corners.map(Vector3::from);
    let (b1, b2, b3) = (b - a, c - b, d - c);
    let normal = b2.cross(&b3);
    let angle = libm::atan2(b2.norm() * b1.dot(&normal), b1.cross(&b2).dot(&normal));
    if angle <= -PI { PI } else { angle }
}

pub(crate) fn distance(a: Vector, b: Vector) -> f64 {
    (Vector3::from(a) - Vector3::from(b)).norm()
}

fn centred(points: &[Vector]) -> impl Iterator<Item = Vector3<f64>> + Clone {
    let points = points.iter().map(|&point| Vector3::from(point));
    let centre = points.clone().sum::<Vector3<f64>>() / points.len() as f64;
    points.map(move |point| point - centre)
}

/// Every atom counts alike, so heavier hydrogens do not change it.
pub(crate) fn radius_of_gyration(points: &[Vector]) -> f64 {
    (centred(points).map(|arm| arm.norm_squared()).sum::<f64>() / points.len() as f64).sqrt()
}

/// The root mean square distance after the best shift and rotation, by Kabsch's method.
pub(crate) fn rmsd(points: &[Vector], reference: &[Vector]) -> f64 {
    let pairs = centred(points).zip(centred(reference));
    let squares: f64 = pairs.clone().map(|(a, b)| a.norm_squared() + b.norm_squared()).sum();
    let covariance: Matrix3<f64> = pairs.map(|(a, b)| a * b.transpose()).sum();
    if !squares.is_finite() {
        return f64::NAN;
    }
    let stretches = covariance.singular_values();
    // A mirror image cannot be turned into its original.
    let mirrored = if covariance.determinant() < 0.0 { 2.0 * stretches.min() } else { 0.0 };
    ((squares - 2.0 * (stretches.sum() - mirrored)).max(0.0) / points.len() as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_clockwise_turn_is_positive_and_trans_is_plus_pi() {
        let turned = |x, y| dihedral([[1.0, 0.0, 0.0], [0.0; 3], [0.0, 0.0, 1.0], [x, y, 1.0]]);
        assert_eq!(turned(1.0, 0.0), 0.0);
        assert_eq!(turned(0.0, 1.0), PI / 2.0);
        assert_eq!(turned(0.0, -1.0), -PI / 2.0);
        assert_eq!(turned(-1.0, -1e-300), PI);
    }

    #[test]
    fn the_rmsd_forgives_a_turn_and_a_shift_but_not_a_stretch_or_a_mirror() {
        let points = [[3, 0, 0], [-3, 0, 0], [0, 2, 0], [0, -2, 0], [0, 0, 1], [0, 0, -1]];
        let points = points.map(|point| point.map(f64::from));
        let after = |change: fn(Vector) -> Vector| rmsd(&points.map(change), &points);
        assert!((radius_of_gyration(&points) - (14.0f64 / 3.0).sqrt()).abs() < 1e-12);
        assert!(after(|[x, y, z]| [y + 5.0, z, x]) < 1e-6);
        assert!(
            (after(|point| point.map(|own| 2.0 * own)) - radius_of_gyration(&points)).abs() < 1e-9
        );
        // The best turn leaves the two nearest points on the wrong sides.
        assert!((after(|[x, y, z]| [-x, y, z]) - (8.0f64 / 6.0).sqrt()).abs() < 1e-9);
    }
}
