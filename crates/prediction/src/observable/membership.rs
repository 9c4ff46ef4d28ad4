//! How far a value belongs to each of an observable's slow states.
//!
//! Between two cores it goes over linearly, as the probability of reaching the second core first
//! roughly does. Rates that are measured with it hardly depend on the pilot's kernel.

use ladderlift_autocorrelation::{Period, SlowStates};

/// The ramp spans this share of the gap between two cores, about its middle.
const RAMP: f64 = 0.55;

/// A value has the share `share` in the state `next`, and the rest in `state`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Membership {
    pub(crate) state: usize,
    next: usize,
    share: f64,
}

pub(crate) struct Ramps {
    /// The values that belong wholly to each state.
    plateaus: Vec<[f64; 2]>,
    period: Option<f64>,
}

impl Ramps {
    pub(crate) fn new(states: &SlowStates, period: Option<Period>) -> Self {
        let (cores, period) = (states.cores(), period.map(|own| own.length));
        let margin = |state: usize| {
            let next = cores
                .get(state + 1)
                .map(|own| own[0])
                .or(period.map(|length| cores[0][0] + length));
            next.map_or(0.0, |next| 0.5 * (1.0 - RAMP) * (next - cores[state][1]))
        };
        let plateau = |(state, [from, to]): (usize, &[f64; 2])| {
            [from - margin((state + cores.len() - 1) % cores.len()), to + margin(state)]
        };
        Self { plateaus: cores.iter().enumerate().map(plateau).collect(), period }
    }

    pub(crate) fn at(&self, value: f64) -> Membership {
        let first = self.plateaus[0][0];
        let value = self.period.map_or(value, |length| first + (value - first).rem_euclid(length));
        let state = self.plateaus.partition_point(|own| own[0] <= value).saturating_sub(1);
        let (next, end) = ((state + 1) % self.plateaus.len(), self.plateaus[state][1]);
        let start = if next > 0 {
            Some(self.plateaus[next][0])
        } else {
            self.period.map(|length| first + length)
        };
        let share = start
            .filter(|_| value > end)
            .map_or(0.0, |start| ((value - end) / (start - end)).min(1.0));
        Membership { state, next, share }
    }
}

impl Membership {
    pub(crate) fn is_whole(self) -> bool {
        self.share == 0.0
    }

    /// The state to which it belongs most.
    pub(crate) fn basin(self) -> usize {
        if self.share > 0.5 { self.next } else { self.state }
    }

    pub(crate) fn shares(self) -> [(usize, f64); 2] {
        [(self.state, 1.0 - self.share), (self.next, self.share)]
    }
}
