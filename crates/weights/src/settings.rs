//! How long a search may go on.

use serde::{Deserialize, Serialize};

use crate::overlap::Gap;

/// No round is longer than so many first ones. On a ladder too coarse to converge, that would not help.
const MOST_GROWTH: u64 = 64;

/// How hard to try.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The number of chains; fewer than two are taken as two.
    pub chains: usize,
    /// Steps between two measurements, and between two rung moves.
    pub steps: u64,
    /// Steps of each chain at a fixed β, of which the first quarter is discarded.
    pub pilot_steps: u64,
    /// Iterations of each chain in the first round. A later round is up to four times the one before.
    pub iterations: u64,
    /// The most rounds after the pilot.
    pub rounds: usize,
    /// The search is done when no rung's ln(K·occupancy) exceeds this, and no weight's error a quarter of it.
    pub tolerance: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            chains: 64,
            steps: 20,
            pilot_steps: 4000,
            iterations: 1000,
            rounds: 8,
            tolerance: 0.1,
        }
    }
}

impl Settings {
    /// The usual settings of a [`Tuning`], in which `chains` counts ensembles and every round doubles.
    pub fn for_tuning() -> Self {
        Self {
            chains: 16,
            steps: 10,
            pilot_steps: 1000,
            iterations: 32,
            rounds: 12,
            ..Self::default()
        }
    }

    /// The observed iterations of the pilot.
    pub(crate) fn pilot_length(&self) -> u64 {
        (self.pilot_steps * 3 / 4).div_ceil(self.steps.max(1)).max(1)
    }

    /// The iterations of a round that is `growth` times the first, as far as that is allowed.
    pub(crate) fn grown(&self, growth: u64) -> u64 {
        self.iterations.max(1).saturating_mul(growth.min(MOST_GROWTH))
    }

    /// The number of the last round that may run; the pilot is round 0.
    pub(crate) fn last_round(&self, gaps: &[Gap]) -> usize {
        if gaps.iter().any(|gap| gap.is_hopeless) { self.rounds.min(1) } else { self.rounds }
    }
}
