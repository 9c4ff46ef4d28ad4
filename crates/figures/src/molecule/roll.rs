//! Rolls a molecule a little about its long axis, since the flattest view of a peptide looks
//! straight down its C=O bonds.

use super::orientation::{Vector, turn};

const DEGREES: [f64; 7] = [0.0, -10.0, 10.0, -20.0, 20.0, -30.0, 30.0];
/// In a larger molecule, atoms hide one another from every side.
const MOST_ATOMS: usize = 300;
/// How much worse it is to hide a marked bond than an atom.
const MARK_WEIGHT: f64 = 4.0;

/// The angle that hides least. `bond` is the length of a typical bond.
pub(super) fn clearest(points: &[Vector], marks: &[[usize; 2]], bond: f64) -> f64 {
    if points.len() > MOST_ATOMS {
        return 0.0;
    }
    let overlap = |a: Vector, b: Vector| {
        let depth = (0.6 - libm::hypot(a[0] - b[0], a[1] - b[1]) / bond).max(0.0);
        depth * depth
    };
    let hiding = |angle: f64| {
        let mut points = points.to_vec();
        turn(&mut points, (1, 2), angle);
        let over = |at: Vector, others: &[Vector]| -> f64 {
            others.iter().map(|&other| overlap(at, other)).sum()
        };
        let middle =
            |&[from, to]: &[usize; 2]| [0, 1, 2].map(|i| (points[from][i] + points[to][i]) / 2.0);
        let of_atoms: f64 = (0..points.len()).map(|n| over(points[n], &points[..n])).sum();
        let of_marks: f64 = marks.iter().map(|mark| over(middle(mark), &points)).sum();
        of_atoms + MARK_WEIGHT * of_marks
    };
    let scored = DEGREES.map(f64::to_radians).map(|angle| (angle, hiding(angle)));
    scored.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0)
}
