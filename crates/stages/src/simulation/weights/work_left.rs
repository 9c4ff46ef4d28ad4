//! The work left in all of a stage's searches. Any round may be a search's last, so it is a range.

use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::stage::Monitor;

pub(crate) struct WorkLeft<'a> {
    monitor: &'a dyn Monitor,
    /// For each search, the work of one step, since the models of a sweep differ in cost.
    costs: Vec<f64>,
    /// For each search, the least and the most work left.
    left: Mutex<Vec<[f64; 2]>>,
}

impl<'a> WorkLeft<'a> {
    /// Each of the `searches` has its seconds a step, and the steps that it has left.
    pub(crate) fn new(monitor: &'a dyn Monitor, searches: &[(f64, RangeInclusive<f64>)]) -> Self {
        let cheapest = searches.iter().map(|own| own.0).fold(f64::INFINITY, f64::min);
        let costs = Vec::from_iter(searches.iter().map(|own| own.0 / cheapest));
        let left = searches.iter().zip(&costs).map(|(own, &cost)| work(&own.1, cost)).collect();
        Self { monitor, costs, left: Mutex::new(left) }
    }

    pub(crate) fn expect(&self, search: usize, steps: &RangeInclusive<f64>) {
        let mut left = self.left();
        left[search] = work(steps, self.costs[search]);
        let [least, most] = [0, 1].map(|end| left.iter().map(|own| own[end]).sum());
        self.monitor.expect_between(least, most);
    }

    pub(crate) fn advance(&self, search: usize, steps: u64) {
        let (mut left, done) = (self.left(), steps as f64 * self.costs[search]);
        left[search] = left[search].map(|end| (end - done).max(0.0));
        self.monitor.advanced(done as u64);
    }

    fn left(&self) -> MutexGuard<'_, Vec<[f64; 2]>> {
        self.left.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn work(steps: &RangeInclusive<f64>, cost: f64) -> [f64; 2] {
    [steps.start() * cost, steps.end() * cost]
}
