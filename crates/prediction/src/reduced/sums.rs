//! What is kept of the reduced chain's runs, and the τ and C(t) that follow from it.

use std::array::from_fn;

use nalgebra::DMatrix;

use crate::reduced::autoregression::{ORDER, Products};
use crate::reduced::chain::Sample;
use crate::reduced::components::{COMPONENTS, Components, OBSERVABLES, OF_THE_RUNG};

pub(crate) const BLOCKS_A_CHAIN: usize = 6 * ORDER;
/// C(t) is given up to so many τ, at lags in about this ratio.
const TAUS_DRAWN: f64 = 3.0;
const LAG_RATIO: f64 = 1.25;
const MOST_BLOCKS_DRAWN: f64 = 2e4;
/// Where τ is so many blocks, an energy's scatter on its rung adds nothing to it but noise.
const SLOW: f64 = 20.0;

/// Each observable's sum of squares, and their number.
#[derive(Clone, Copy, Default)]
struct Squares([f64; OBSERVABLES], f64);

impl Squares {
    fn add(&mut self, values: [f64; OBSERVABLES]) {
        self.merge(&Self(values.map(|value| value * value), 1.0));
    }

    fn merge(&mut self, other: &Self) {
        *self = Self(from_fn(|i| self.0[i] + other.0[i]), self.1 + other.1);
    }

    fn mean(&self, observable: usize) -> f64 {
        self.0[observable] / self.1
    }
}

#[derive(Clone)]
pub(crate) struct Sums {
    /// The autoregression is of means over so many iterations.
    block: usize,
    products: Products,
    values: Squares,
    /// The changes over each lag that is short enough to be counted.
    changes: Vec<(usize, Squares)>,
}

/// One observable's τ, and its C(t) at each lag.
pub(crate) struct Curve {
    pub(crate) tau: f64,
    pub(crate) points: Vec<(u64, f64)>,
}

/// 0, 1, 2, … in steps that grow with the lag.
fn growing() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&lag| Some((lag + 1).max((lag as f64 * LAG_RATIO) as usize)))
}

impl Sums {
    pub(crate) fn new(block: usize) -> Self {
        let lags = growing().take_while(|&lag| 2 * lag < block * BLOCKS_A_CHAIN);
        let changes = lags.map(|lag| (lag, Squares::default())).collect();
        Self { block, products: Products::new(COMPONENTS), values: Squares::default(), changes }
    }

    pub(crate) fn add(&mut self, components: &Components, chain: &[Sample]) {
        let means = chain.chunks(self.block).flat_map(|block| components.mean(block));
        self.products.add(&DMatrix::from_row_iterator(BLOCKS_A_CHAIN, COMPONENTS, means));
        let series =
            Vec::from_iter(chain.iter().map(|own| components.observe(own, own.energies[1])));
        series.iter().for_each(|&values| self.values.add(values));
        for (lag, squares) in &mut self.changes {
            for (from, to) in series.iter().zip(&series[*lag..]).step_by(self.block) {
                squares.add(from_fn(|i| to[i] - from[i]));
            }
        }
    }

    pub(crate) fn merged(mut self, other: &Self) -> Self {
        self.products.merge(&other.products);
        self.values.merge(&other.values);
        self.changes.iter_mut().zip(&other.changes).for_each(|(own, more)| own.1.merge(&more.1));
        self
    }

    /// τ of β, from the rungs alone.
    pub(crate) fn tau_of_beta(&self) -> f64 {
        let long_run = self.products.fit(OF_THE_RUNG).and_then(|own| own.asymptotic_variance(0));
        self.block as f64 * long_run.unwrap_or(f64::NAN) / self.values.mean(0)
    }

    /// Sums that are to be compared must be given the same `tau_of_beta`.
    pub(crate) fn curves(&self, tau_of_beta: f64) -> [Curve; OBSERVABLES] {
        let blocks = tau_of_beta / self.block as f64;
        let fitted = self.products.fit(if blocks > SLOW { OF_THE_RUNG } else { 0..COMPONENTS });
        let last = (TAUS_DRAWN * blocks).min(MOST_BLOCKS_DRAWN) as usize;
        from_fn(|observable| {
            let Some(fitted) = &fitted else { return Curve { tau: f64::NAN, points: Vec::new() } };
            let variance = self.values.mean(observable);
            let counted = self.changes.iter().map(|(lag, squares)| {
                (*lag as u64, 1.0 - 0.5 * squares.mean(observable) / variance)
            });
            let covariances = Vec::from_iter(fitted.autocovariances(observable).take(last));
            let later =
                growing().skip_while(|&lag| 2 * lag < BLOCKS_A_CHAIN).take_while(|&lag| lag < last);
            let later = later.map(|lag| ((lag * self.block) as u64, covariances[lag] / variance));
            let long_run = fitted.asymptotic_variance(observable).unwrap_or(f64::NAN);
            Curve {
                tau: self.block as f64 * long_run / variance,
                points: counted.chain(later).collect(),
            }
        })
    }
}
