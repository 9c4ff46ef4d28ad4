//! Turns positions onto their principal axes.

pub(super) type Vector = [f64; 3];

/// The positions about their mean, spread most along x and least along z, in a unit of about the
/// molecule's size. They are turned and never mirrored, which would invert chirality.
pub(super) fn principal(positions: &[Vector]) -> Vec<Vector> {
    // Squares would overflow or vanish in an extreme unit.
    let largest = positions.iter().flatten().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
    let mut points: Vec<Vector> = positions.iter().map(|at| at.map(|x| x / largest)).collect();
    for axis in 0..3 {
        let mean = points.iter().map(|at| at[axis]).sum::<f64>() / points.len() as f64;
        points.iter_mut().for_each(|at| at[axis] -= mean);
    }
    // Jacobi's method: each turn decorrelates two axes and gives the first the greater spread.
    for (first, second) in [(0, 1), (0, 2), (1, 2)].repeat(8) {
        let moment = |i: usize, j: usize| points.iter().map(|at| at[i] * at[j]).sum::<f64>();
        let excess = moment(first, first) - moment(second, second);
        let angle = libm::atan2(2.0 * moment(first, second), excess) / 2.0;
        turn(&mut points, (first, second), angle);
    }
    points
}

/// Turns the first axis towards the second.
pub(super) fn turn(points: &mut [Vector], (first, second): (usize, usize), angle: f64) {
    let (sin, cos) = libm::sincos(angle);
    for at in points {
        (at[first], at[second]) =
            (cos * at[first] + sin * at[second], cos * at[second] - sin * at[first]);
    }
}

pub(super) fn distance(from: Vector, to: Vector) -> f64 {
    libm::sqrt(from.iter().zip(to).map(|(from, to)| (to - from) * (to - from)).sum())
}
