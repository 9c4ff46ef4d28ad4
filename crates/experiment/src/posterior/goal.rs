//! The rule that ends a run.

use super::ensembles::Ensembles;
use super::record::ThinnedRows;
use super::summary::Posterior;

/// A run for draws goes on while τ is above so many of them.
const WANTED_TAU: f64 = 5.0;
/// A run gives up at so many times the length that it first seemed to need, which counts as at least the second number.
const PATIENCE: (u64, u64) = (16, 100);

#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub(super) draws: usize,
    pub(super) calls: Option<u64>,
    pub(super) error: Option<f64>,
}

impl Goal {
    fn is_for_draws(self) -> bool {
        self.calls.is_none() && self.error.is_none()
    }

    /// About the calls that an easy posterior would take. The tuning's effort is a part of that.
    pub(super) fn expected_calls(self, chains: usize) -> f64 {
        let unbounded = match self.error {
            Some(error) => 100.0 / (error * error),
            None if self.calls.is_some() => f64::INFINITY,
            None => 10.0 * chains as f64 * self.draws as f64,
        };
        unbounded.min(self.calls.unwrap_or(u64::MAX) as f64)
    }

    /// The iterations that the record seems to need in all, if that can be told. It is reached if it has as many.
    pub(super) fn iterations(self, ensembles: &Ensembles) -> Option<u64> {
        let (record, done) = (&ensembles.record, ensembles.record.iterations);
        if self.is_for_draws() {
            let needed = ThinnedRows::iterations_for(self.draws) as u64 * record.draws.stride;
            let has_enough = record.draws.counted().len() >= self.draws;
            return Some(if has_enough { done } else { needed.max(done + 1) });
        }
        let wanted = self.error.filter(|_| done > 0)?;
        let excess = ensembles.evidence().error / wanted;
        // Rungs that do not overlap give no error, but a doubt.
        let factor = if excess > 1.0 { excess * excess } else { 1.0 };
        Some((factor * done as f64).ceil() as u64)
    }

    /// The iterations at which to give up, for a run that first seemed to need so many.
    pub(super) fn patience(self, needed: u64, ensembles: &Ensembles) -> u64 {
        let usual = self.expected_calls(ensembles.chains()) as u64 / ensembles.iteration_cost();
        let length = needed.max(PATIENCE.1).max(if self.error.is_some() { usual } else { 0 });
        if self.calls.is_some() { u64::MAX } else { length.saturating_mul(PATIENCE.0) }
    }

    pub(super) fn accepts(self, found: &Posterior) -> bool {
        let are_alike = self.is_for_draws() && found.times.iter().any(|&tau| tau > WANTED_TAU);
        found.doubts.is_empty() && !are_alike
    }
}
