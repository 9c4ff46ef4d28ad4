//! Kernels that move several chains at once.
//!
//! One chain's move is a long line of steps that wait for each other. Side by side, they fill the
//! processor's vectors and overlap.

use std::slice::from_mut;

use crate::conditional::ABREAST;
use crate::shares::Shares;
use crate::{Conditional, Conditionals, Generator, Kernel, Position};

/// Fewer chains are faster one by one.
const FEWEST: usize = 3;

pub(super) trait Abreast: Send + Sync {
    /// As [`Kernel::moves`], for the chain in one `lane`.
    fn moves<const N: usize>(&self, shares: Shares<'_, N>, lane: usize, from: Position)
    -> Vec<f64>;

    /// Moves one chain in each of the first lanes.
    fn draw_abreast<const N: usize>(
        &self,
        shares: Shares<'_, N>,
        positions: &mut [Position],
        generators: &mut [Generator],
    );
}

/// The kernel of a rule that is written for lanes.
pub(super) struct InLanes<R>(pub(super) R);

impl<R: Abreast> Kernel for InLanes<R> {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        self.0.moves(target.shares(), 0, from)
    }

    fn draw(
        &self,
        target: &mut Conditional<'_>,
        mut at: Position,
        rng: &mut Generator,
    ) -> Position {
        self.0.draw_abreast(target.shares(), from_mut(&mut at), from_mut(rng));
        at
    }

    fn draw_each(
        &self,
        targets: &mut Conditionals<'_>,
        positions: &mut [Position],
        generators: &mut [Generator],
    ) {
        let groups = positions.chunks_mut(ABREAST).zip(generators.chunks_mut(ABREAST));
        for (first, (positions, generators)) in (0..).step_by(ABREAST).zip(groups) {
            if positions.len() >= FEWEST
                && let Some(shares) = targets.shares(first..first + positions.len())
            {
                self.0.draw_abreast(shares, positions, generators);
                continue;
            }
            for (chain, (at, rng)) in (first..).zip(positions.iter_mut().zip(generators)) {
                *at = self.draw(&mut targets.of(chain), *at, rng);
            }
        }
    }
}

/// The rung in each lane. A spare lane has rung 0.
pub(super) fn rungs<const N: usize>(positions: &[Position]) -> [usize; N] {
    std::array::from_fn(|lane| positions.get(lane).map_or(0, |at| at.rung))
}
