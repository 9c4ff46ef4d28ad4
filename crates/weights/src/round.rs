//! One correction of the weights: w_k ← w_k − ln(occupancy_k).

use serde::{Deserialize, Serialize};

/// A rung that no chain came near is corrected by no more than this in one round.
const LARGEST_CORRECTION: f64 = 20.0;

/// The weights after the pilot (round 0) or after a tempering run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// The iterations of each chain in this round.
    pub iterations: u64,
    /// The weights, with 0 on rung 0.
    pub weights: Vec<f64>,
    /// Their standard errors, from the spread between chains; none after the pilot.
    pub errors: Option<Vec<f64>>,
    /// The fraction of this round spent on each rung; none for the pilot.
    pub occupancy: Option<Vec<f64>>,
}

impl Round {
    /// Corrects `weights` by `sums`: for each chain and rung, π(k | σ) summed over the iterations.
    pub(crate) fn after(weights: &[f64], sums: &[&Vec<f64>], iterations: u64) -> Self {
        let (chains, rungs) = (sums.len() as f64, weights.len());
        let floor = libm::exp(-LARGEST_CORRECTION) * iterations as f64 / rungs as f64;
        let means: Vec<f64> = (0..rungs)
            .map(|k| (sums.iter().map(|chain| chain[k]).sum::<f64>() / chains).max(floor))
            .collect();
        let error = |k: usize| {
            // To first order, ln(mean_k/mean_0) is the mean over chains of this difference.
            let difference = |chain: &&Vec<f64>| chain[k] / means[k] - chain[0] / means[0];
            (sums.iter().map(difference).map(|d| d * d).sum::<f64>() / (chains * (chains - 1.0)))
                .sqrt()
        };
        Self {
            iterations,
            weights: (0..rungs).map(|k| weights[k] - libm::log(means[k] / means[0])).collect(),
            errors: Some((0..rungs).map(error).collect()),
            occupancy: Some(means.iter().map(|mean| mean / iterations as f64).collect()),
        }
    }

    pub(crate) fn meets(&self, tolerance: f64) -> bool {
        self.unevenness() <= tolerance && self.largest_error() <= tolerance / 4.0
    }

    /// The largest |ln(K·occupancy)|: 0 when the rungs were visited evenly.
    pub fn unevenness(&self) -> f64 {
        let deviation = |occupancy: &f64| libm::log(occupancy * self.weights.len() as f64).abs();
        self.occupancy
            .as_ref()
            .map_or(f64::INFINITY, |all| all.iter().map(deviation).fold(0.0, f64::max))
    }

    /// The largest standard error of a weight.
    pub fn largest_error(&self) -> f64 {
        self.errors
            .as_ref()
            .map_or(f64::INFINITY, |errors| errors.iter().copied().fold(0.0, f64::max))
    }
}
