//! Fixed distances, by SHAKE and RATTLE.
//!
//! A replica that has converged is left exactly as it is, so its numbers do not depend on how long
//! the others take.

use super::real::{Param, Real};
use super::vector3::Vector3;

const MOST_PASSES: usize = 200;
/// The relative error of a squared length may be a few times the rounding of single precision.
const TOLERANCE: f64 = 2e-6;
/// A length may change at this relative rate, in 1/ps.
const RATE_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub(super) atoms: [usize; 2],
    length_squared: Param,
    per_length_squared: Param,
    /// Each atom's part of a correction: the lighter moves more, and the two move opposite ways.
    shares: [Param; 2],
}

impl Constraint {
    pub(super) fn new(atoms: [usize; 2], length: f64, masses: &[f64]) -> Self {
        let [first, second] = atoms.map(|atom| masses[atom]);
        Self {
            atoms,
            length_squared: (length * length).into(),
            per_length_squared: (length * length).recip().into(),
            shares: [-second, first].map(|other| (other / (first + second)).into()),
        }
    }

    /// Moves the atoms towards each other by `size` times their `bond`, in all.
    #[inline(always)]
    fn correct<R: Real>(&self, vectors: &mut [Vector3<R>], bond: Vector3<R>, size: R) {
        for (&atom, &share) in self.atoms.iter().zip(&self.shares) {
            vectors[atom] = bond.mul_add(size * share, vectors[atom]);
        }
    }
}

/// Puts constraints that share an atom far apart, so that the processor can overlap neighbours.
pub(super) fn interleave(constraints: &mut [Constraint], atoms: usize) {
    let mut turns = vec![0; atoms];
    constraints.sort_by_cached_key(|&Constraint { atoms: [i, j], .. }| {
        let turn = turns[i].max(turns[j]);
        (turns[i], turns[j]) = (turn + 1, turn + 1);
        turn
    });
}

/// Removes from `velocities` whatever would change a length.
#[inline(always)]
pub(super) fn hold_velocities<R: Real>(
    constraints: &[Constraint],
    x: &[Vector3<R>],
    velocities: &mut [Vector3<R>],
) {
    let zero = x[0].zero();
    for _ in 0..MOST_PASSES {
        let mut worst = zero;
        for constraint in constraints {
            let [i, j] = constraint.atoms;
            let bond = x[i] - x[j];
            let rate = (velocities[i] - velocities[j]).dot(bond) * constraint.per_length_squared;
            let rate = R::select(zero.constant(RATE_TOLERANCE).less(rate.abs()), rate, zero);
            worst = worst.max(rate.abs());
            constraint.correct(velocities, bond, rate);
        }
        if !R::any(zero.less(worst)) {
            return;
        }
    }
}

/// Corrects `moves` from the positions `x` so that they end at the right lengths.
/// Returns 0 for each replica where that succeeded.
#[inline(always)]
pub(super) fn hold_positions<R: Real>(
    constraints: &[Constraint],
    x: &[Vector3<R>],
    moves: &mut [Vector3<R>],
) -> R {
    let zero = x[0].zero();
    let mut worst = zero;
    for _ in 0..MOST_PASSES {
        worst = zero;
        for constraint in constraints {
            let [i, j] = constraint.atoms;
            let before = x[i] - x[j];
            let after = before + (moves[i] - moves[j]);
            let excess = after.dot(after) - zero.constant(constraint.length_squared);
            let too_far =
                zero.constant(TOLERANCE).less(excess.abs() * constraint.per_length_squared);
            worst = worst.max(R::select(too_far, excess.abs(), zero));
            let size = R::select(too_far, excess * 0.5 / before.dot(after), zero);
            constraint.correct(moves, before, size);
        }
        if !R::any(zero.less(worst)) {
            break;
        }
    }
    worst
}
