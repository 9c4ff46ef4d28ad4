//! The skewness function Θ(k → l, ε) = (1 + δε·sgn(l − k))/(1 + δ), which lifts a reversible kernel.

use crate::shares::Shares;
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
        if from.faces(to) { 1.0 } else { self.against }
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

    /// Positive when a chain that has not moved flips, which it does if `uniform` < Λ/(1 − ΣT).
    ///
    /// `ahead` and `behind` are the reversible kernel's probabilities of moving each way.
    /// The result falls with `ahead` or rises with it, linearly, and rises with `behind`.
    pub(super) fn flip_margin(self, ahead: f64, behind: f64, uniform: f64) -> f64 {
        let leaving = ahead + self.against * behind;
        let leaving_if_flipped = behind + self.against * ahead;
        leaving_if_flipped - leaving - uniform * (1.0 - leaving)
    }
}

/// π(l | σ) summed over the rungs ahead of `from`, and over those behind it.
pub(super) fn ahead_and_behind(shares: Shares<'_>, from: Position) -> (f64, f64) {
    let scale = 1.0 / shares.total();
    let below = shares.below(from.rung) * scale;
    let above = (1.0 - below - shares.of(from.rung) * scale).max(0.0);
    match from.direction {
        Direction::Up => (above, below),
        Direction::Down => (below, above),
    }
}
