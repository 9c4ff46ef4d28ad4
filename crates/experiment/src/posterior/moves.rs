//! The kinds of move, and how often and how boldly to make each.

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::mixture::pick;

const WANTED_ACCEPTANCE: f64 = 0.3;
/// An acceptance is judged after so many trials.
const TRIALS: u64 = 24;
/// Each kind gets at least this share of the moves, since it may be the only way out of some place.
const LEAST_SHARE: f64 = 0.035;
/// The worth that is assumed for the kinds that need no fit. They take over where no other is worth more.
const USUAL_WORTH: f64 = 0.04;
/// The share of the moves that slide along a funnel.
const SLIDES: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// An independent draw from the mixture. It can lead to any mode that is known.
    Jump,
    /// A step within one component of the mixture.
    Local,
    /// Some of the coordinates are drawn anew, each from its own histogram.
    Redraw,
    /// A multiple of the difference between two past points (ter Braak and Vrugt, Stat. Comput. 18,
    /// 435, 2008).
    Difference,
    /// This coordinate is scaled about 0 or about a past point, which suits heavy tails.
    Stretch(usize),
    /// A move along a funnel, where there is one.
    Slide,
}

/// How one kind of move has fared.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Acceptance {
    tried: u64,
    accepted: u64,
    /// The last acceptance that was judged.
    acceptance: f64,
}

impl Acceptance {
    /// The factor by which the move should grow.
    fn judge(&mut self) -> f64 {
        if self.tried < TRIALS {
            return 1.0;
        }
        *self =
            Self { tried: 0, accepted: 0, acceptance: self.accepted as f64 / self.tried as f64 };
        libm::exp(3.0 * (self.acceptance - WANTED_ACCEPTANCE))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Moves {
    dimensions: usize,
    /// The size of a local step. At 1 it is an independent draw from its component.
    pub(super) local_size: f64,
    /// The probability that a redraw includes a coordinate.
    pub(super) redrawn_share: f64,
    /// How jumps, local steps and redraws have fared.
    tallies: [Acceptance; 3],
    /// The share of each kind among the other moves, in the order of `Move`.
    shares: [f64; 5],
}

impl Moves {
    pub(super) fn new(dimensions: usize) -> Self {
        let tallies = [Acceptance { tried: 0, accepted: 0, acceptance: WANTED_ACCEPTANCE }; 3];
        let shares = [0.5, 0.2, 0.2, 0.05, 0.05];
        Self { dimensions, local_size: 0.5, redrawn_share: 0.5, tallies, shares }
    }

    pub(super) fn any(&self, has_funnel: bool, rng: &mut Generator) -> Move {
        if has_funnel && rng.random_bool(SLIDES) {
            return Move::Slide;
        }
        match pick(self.shares.iter().copied(), rng) {
            0 => Move::Jump,
            1 => Move::Local,
            2 => Move::Redraw,
            3 => Move::Difference,
            _ => Move::Stretch(rng.random_range(0..self.dimensions as u32) as usize),
        }
    }

    /// Roughly the part of an independent draw that an accepted jump, local step and redraw are worth.
    fn worths(&self) -> [f64; 3] {
        [
            1.0,
            0.25 * self.local_size.min(1.0).powi(2),
            self.redrawn_share.powi(2).max(0.5 * self.redrawn_share),
        ]
    }

    /// Counts a move, and gives what it was worth.
    pub(super) fn count(&mut self, kind: Move, is_accepted: bool) -> f64 {
        let Some(index) =
            [Move::Jump, Move::Local, Move::Redraw].iter().position(|&own| own == kind)
        else {
            return f64::from(is_accepted) * 0.2 / self.dimensions as f64;
        };
        self.tallies[index].tried += 1;
        self.tallies[index].accepted += u64::from(is_accepted);
        f64::from(is_accepted) * self.worths()[index]
    }

    /// Corrects the sizes by their acceptances, and gives most moves to the kind that is worth the most.
    pub(super) fn adapt(&mut self) {
        let (worths, [_, local, redraw]) =
            (self.worths(), self.tallies.each_mut().map(Acceptance::judge));
        self.local_size = (self.local_size * local).clamp(1e-8, 1.5);
        self.redrawn_share = (self.redrawn_share * redraw).clamp(1.0 / self.dimensions as f64, 1.0);
        let [jump, local, redraw] =
            [0, 1, 2].map(|kind| worths[kind] * self.tallies[kind].acceptance);
        let claims = [jump, local, redraw, USUAL_WORTH, USUAL_WORTH].map(|worth| worth.powi(3));
        self.shares = claims.map(|claim| LEAST_SHARE + claim / claims.iter().sum::<f64>());
    }
}
