//! A point with its densities.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Walker {
    pub(super) point: Vec<f64>,
    pub(super) log_prior: f64,
    /// It is 0 while only the prior is explored.
    pub(super) log_likelihood: f64,
    /// The two halves of the walkers are nearly independent, so that one can check a fit to the other.
    pub(super) is_in_second_half: bool,
    /// Whether the last end of the ladder that it reached was the prior.
    pub(super) comes_from_prior: bool,
}

impl Walker {
    pub(super) fn new(point: &[f64], log_prior: f64) -> Self {
        Self { point: point.into(), log_prior, ..Self::default() }
    }

    pub(super) fn log_posterior(&self) -> f64 {
        self.log_prior + self.log_likelihood
    }
}

/// So many of the `walkers`, in proportion to their `weights`, by systematic resampling. Copies lie
/// side by side, and so in the same half.
pub(super) fn resampled(walkers: &[Walker], weights: &[f64], count: usize) -> Vec<Walker> {
    let spacing = weights.iter().sum::<f64>() / count as f64;
    let (mut index, mut reached) = (0, weights[0]);
    let copy = |slot: usize| {
        while reached < (slot as f64 + 0.5) * spacing && index + 1 < walkers.len() {
            index += 1;
            reached += weights[index];
        }
        Walker { is_in_second_half: 2 * slot >= count, ..walkers[index].clone() }
    };
    (0..count).map(copy).collect()
}

/// So many of the `walkers`, evenly spaced.
pub(super) fn evenly(walkers: &[Walker], count: usize) -> Vec<Walker> {
    resampled(walkers, &vec![1.0; walkers.len()], count)
}

/// The value below which each of these `shares` of the `values` lies.
pub(super) fn quantiles<const N: usize>(
    values: impl Iterator<Item = f64>,
    shares: [f64; N],
) -> [f64; N] {
    let mut values = Vec::from_iter(values);
    let last = (values.len() - 1) as f64;
    shares.map(|share| *values.select_nth_unstable_by((share * last) as usize, f64::total_cmp).1)
}
