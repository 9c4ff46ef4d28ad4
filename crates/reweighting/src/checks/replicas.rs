//! Replica exchange in a user's run: chains that swap their rungs, and so are not independent.

use std::ops::Range;

use ladderlift_autocorrelation::{integrated_time, slices};

use super::residuals::residuals;
use crate::run::Tempered;

/// Whether chains fill the ladder together is judged at so many times.
const TIMES_LOOKED_AT: usize = 200;
/// Swaps are taken as seen at so many standard errors.
const SIGNIFICANT: f64 = 5.0;

fn shortest(chains: &[Range<usize>]) -> usize {
    chains.iter().map(Range::len).min().unwrap_or(0)
}

impl Tempered<'_> {
    /// The number of rungs, if so many chains in a row nearly always stand on one rung each.
    fn ensemble_size(&self) -> Option<usize> {
        let (size, length) = (self.betas.len(), shortest(&self.chains));
        let times = Vec::from_iter((0..length).step_by(length.div_ceil(TIMES_LOOKED_AT).max(1)));
        let fills = |ensemble: &[Range<usize>]| {
            let is_full = |&&time: &&usize| {
                let mut taken = vec![false; size];
                ensemble.iter().all(|chain| {
                    !std::mem::replace(&mut taken[self.rungs[chain.start + time] as usize], true)
                })
            };
            10 * times.iter().filter(is_full).count() > 9 * times.len()
        };
        let are_whole = size > 1 && self.chains.len().is_multiple_of(size);
        (are_whole && self.chains.chunks(size).all(fills)).then_some(size)
    }

    /// Whether each chain keeps one temperature while its configuration passes to the neighbours.
    ///
    /// One chain's energy then tells of its neighbour's in the next row.
    pub fn swaps_behind_fixed_rungs(&self) -> bool {
        let Some(size) = self.ensemble_size().filter(|_| self.is_plain()) else { return false };
        let (residuals, length) = (residuals(self.energies, &self.rungs).0, shortest(&self.chains));
        let mut products = Vec::new();
        for ensemble in self.chains.chunks(size) {
            let mut series = Vec::from_iter(
                ensemble.iter().map(|chain| (self.rungs[chain.start], &residuals[chain.clone()])),
            );
            series.sort_by_key(|own| own.0);
            let product = |row: usize| {
                series
                    .windows(2)
                    .map(|pair| {
                        pair[0].1[row] * pair[1].1[row - 1] + pair[1].1[row] * pair[0].1[row - 1]
                    })
                    .sum()
            };
            products.push(Vec::<f64>::from_iter((1..length).map(product)));
        }
        integrated_time(&slices(&products))
            .is_ok_and(|time| time.mean > SIGNIFICANT * time.mean_error)
    }

    /// Takes the chains as ensembles of replicas, if they are or may be.
    ///
    /// Runs at fixed temperatures that `lie_side_by_side`, as files do, may have swapped unseen.
    /// Errors by ensemble are right for independent runs too.
    pub fn find_ensembles(&mut self, lie_side_by_side: bool) {
        let may_swap =
            |_: &usize| lie_side_by_side || !self.is_plain() || self.swaps_behind_fixed_rungs();
        self.replicas = self.ensemble_size().filter(may_swap).unwrap_or(1);
    }
}
