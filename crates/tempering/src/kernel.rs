//! The move on the ladder.

use rand::RngExt;

use crate::{Conditional, Conditionals, Generator, Position};

/// A Markov kernel on (rung, direction) that keeps π(k | σ)/2 invariant.
///
/// [`moves`](Self::moves) is the whole definition. If it depends on the direction, it must meet
/// skewed detailed balance, p_k·T(k → l, ε) = p_l·T(l → k, −ε); if not, global balance is enough.
pub trait Kernel: Send + Sync {
    /// T(k → l, ε) for each rung l, with 0 for l = k.
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64>;

    /// Λ, given Σ_l T(k → l, ε) and Σ_l T(k → l, −ε): by default the least that keeps the balance.
    fn flip(&self, leaving: f64, leaving_if_flipped: f64) -> f64 {
        tcv_flip(leaving, leaving_if_flipped)
    }

    /// Draws the next position. An override must draw from the distribution that [`Row`] gives.
    fn draw(&self, target: &mut Conditional<'_>, from: Position, rng: &mut Generator) -> Position {
        Row::of(self, target, from).draw(from, rng)
    }

    /// Moves several chains. An override must give what [`draw`](Self::draw) gives for each.
    fn draw_each(
        &self,
        targets: &mut Conditionals<'_>,
        positions: &mut [Position],
        generators: &mut [Generator],
    ) {
        for (chain, (at, rng)) in positions.iter_mut().zip(generators).enumerate() {
            *at = self.draw(&mut targets.of(chain), *at, rng);
        }
    }
}

/// One row of a kernel's transition matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The probability of moving to each other rung, in the same direction.
    pub moves: Vec<f64>,
    /// The probability Λ of flipping the direction on the same rung.
    pub flip: f64,
}

impl Row {
    /// The row of `kernel` at `from`.
    pub fn of<K: Kernel + ?Sized>(
        kernel: &K,
        target: &mut Conditional<'_>,
        from: Position,
    ) -> Self {
        let moves = kernel.moves(target, from);
        let if_flipped = kernel.moves(target, from.flipped()).iter().sum();
        let flip = kernel.flip(moves.iter().sum(), if_flipped);
        Self { moves, flip }
    }

    pub(crate) fn draw(&self, from: Position, rng: &mut Generator) -> Position {
        let mut rest: f64 = rng.random();
        for (rung, probability) in self.moves.iter().enumerate() {
            rest -= probability;
            if rest < 0.0 {
                return from.moved_to(rung);
            }
        }
        if rest < self.flip { from.flipped() } else { from }
    }
}

/// The flip of Turitsyn, Chertkov and Vucelja: Λ = max(0, Σ_l T(k → l, −ε) − Σ_l T(k → l, ε)).
pub(crate) fn tcv_flip(leaving: f64, leaving_if_flipped: f64) -> f64 {
    (leaving_if_flipped - leaving).max(0.0)
}
