//! Where a chain stands on the ladder.

use serde::{Deserialize, Serialize};

/// The lifting variable ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    /// ε = +1, towards higher β.
    Up,
    /// ε = −1, towards lower β.
    Down,
}

impl Direction {
    /// ε as a number.
    pub fn sign(self) -> i8 {
        match self {
            Self::Up => 1,
            Self::Down => -1,
        }
    }
}

/// A rung and a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// The rung; 0 has the lowest β.
    pub rung: usize,
    /// The direction that a lifted kernel favours.
    pub direction: Direction,
}

impl Position {
    pub fn new(rung: usize, direction: Direction) -> Self {
        Self { rung, direction }
    }

    /// The same direction on another rung.
    pub fn moved_to(self, rung: usize) -> Self {
        Self { rung, ..self }
    }

    /// The same rung, facing the other way.
    pub fn flipped(self) -> Self {
        let direction = match self.direction {
            Direction::Up => Direction::Down,
            Direction::Down => Direction::Up,
        };
        Self { direction, ..self }
    }

    /// Without a branch, which no processor could foresee.
    pub(crate) fn flipped_if(self, flips: bool) -> Self {
        std::hint::select_unpredictable(flips, self.flipped(), self)
    }

    /// Whether `rung`, which is another rung than this one, lies in the direction faced.
    pub(crate) fn faces(self, rung: usize) -> bool {
        (rung > self.rung) == (self.direction == Direction::Up)
    }
}
