//! The skewness function Θ(k → l, ε) = (1 + δε·sgn(l − k))/(1 + δ), which lifts a reversible kernel.

use crate::{Direction, Position};

/// The deviation δ from detailed balance, in [0, 1].
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Delta(f64);

impl Delta {
    /// Detailed balance.
    pub const ZERO: Self = Self(0.0);
    /// No move against the direction.
    pub const ONE: Self = Self(1.0);

    /// It is `None` outside [0, 1].
    pub fn new(delta: f64) -> Option<Self> {
        (0.0..=1.0).contains(&delta).then_some(Self(delta.abs()))
    }

    pub fn get(self) -> f64 {
        self.0
    }
}

/// Θ is 1 along the direction, and `against` against it.
#[derive(Clone, Copy)]
pub(super) struct Skew {
    against: f64,
}

impl Skew {
    pub(super) fn new(Delta(delta): Delta) -> Self {
        Self { against: (1.0 - delta) / (1.0 + delta) }
    }

    pub(super) fn is_reversible(self) -> bool {
        self.against == 1.0
    }

    pub(super) fn factor(self, from: Position, to: usize) -> f64 {
        // An `if` between floats would be a branch, which no processor can foresee.
        [self.against, 1.0][usize::from(from.faces(to))]
    }

    /// Θ times the reversible kernel's `moves`, for each l ≠ k.
    pub(super) fn lift(self, from: Position, mut moves: Vec<f64>) -> Vec<f64> {
        moves[from.rung] = 0.0;
        let behind = match from.direction {
            Direction::Up => &mut moves[..from.rung],
            Direction::Down => &mut moves[from.rung..],
        };
        behind.iter_mut().for_each(|probability| *probability *= self.against);
        moves
    }

    /// A chain that has not moved flips if `uniform` < Λ/(1 − ΣT), which is if these two terms add
    /// up to more than `uniform`. They grow in proportion to the `sides`, the reversible
    /// kernel's probabilities of moving down and up. The term of the side behind is the second, and is not negative.
    pub(super) fn flip_terms(self, from: Position, sides: [f64; 2], uniform: f64) -> [f64; 2] {
        let faced = usize::from(from.direction == Direction::Up);
        let (ahead, behind) = (sides[faced], sides[1 - faced]);
        let lift = 1.0 - self.against;
        [(uniform - lift) * ahead, (lift + uniform * self.against) * behind]
    }
}
