//! Steepest descent under the constraints, to take the strain out of a starting structure.

use super::System;
use super::constraints::hold_positions;
use super::terms::Scratch;
use super::vector3::Vector3;

const STEPS: usize = 500;
/// The furthest that any atom moves in one step, in nm.
const LONGEST_MOVE: f64 = 0.01;

/// Gives `None` if the structure has no finite energy, or cannot meet its constraints.
pub(super) fn minimise(system: &System, positions: &[[f64; 3]]) -> Option<Vec<[f64; 3]>> {
    let mut scratch = Scratch::new(system.atoms(), 0.0);
    let mut moved = |from: &[Vector3<f64>], mut moves: Vec<Vector3<f64>>| {
        let held = hold_positions(&system.constraints, from, &mut moves) == 0.0;
        let x: Vec<_> = from.iter().zip(&moves).map(|(&from, &by)| from + by).collect();
        let energy = system.terms.evaluate(&x, &mut moves, &mut scratch);
        (held && energy.is_finite()).then_some((energy, x, moves))
    };
    let start: Vec<_> = positions.iter().copied().map(Vector3).collect();
    let (mut energy, mut x, mut forces) = moved(&start, vec![Vector3([0.0; 3]); start.len()])?;
    let mut reach = LONGEST_MOVE;
    for _ in 0..STEPS {
        // Constraints share a move by mass, so downhill is along the acceleration.
        let downhill: Vec<_> =
            forces.iter().zip(&system.masses).map(|(&force, mass)| force * mass.recip()).collect();
        let longest =
            downhill.iter().map(|along| along.dot(*along).sqrt()).fold(f64::MIN_POSITIVE, f64::max);
        match moved(&x, downhill.iter().map(|&along| along * (reach / longest)).collect())
            .filter(|next| next.0 < energy)
        {
            Some(next) => ((energy, x, forces), reach) = (next, LONGEST_MOVE.min(1.2 * reach)),
            None => reach *= 0.5,
        }
    }
    Some(x.into_iter().map(|position| position.0).collect())
}
