//! The rungs' inverse temperatures and weights.

use crate::shares::Geometric;

/// Why numbers do not make a ladder.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum LadderError {
    #[error("a ladder needs at least two rungs")]
    TooShort,
    #[error("β does not rise at rung {0}")]
    NotRising(usize),
    #[error("rung {0} has a β or a weight that is not a finite number")]
    NotFinite(usize),
    #[error("{rungs} rungs have {weights} weights")]
    WeightCount { rungs: usize, weights: usize },
}

/// Inverse temperatures β_k with weights w_k: the target is π(σ, k) ∝ exp(w_k − β_k E(σ)).
///
/// All rungs are visited equally when w_k = −ln Z(β_k), up to a constant.
#[derive(Clone, Debug)]
pub struct Ladder {
    betas: Vec<f64>,
    weights: Vec<f64>,
    pub(crate) geometric: Option<Geometric>,
}

impl Ladder {
    /// A ladder from rising `betas` and their `weights`.
    pub fn new(betas: Vec<f64>, weights: Vec<f64>) -> Result<Self, LadderError> {
        let rungs = betas.len();
        if rungs < 2 {
            return Err(LadderError::TooShort);
        }
        if weights.len() != rungs {
            return Err(LadderError::WeightCount { rungs, weights: weights.len() });
        }
        if let Some(rung) = (0..rungs).find(|&k| !(betas[k].is_finite() && weights[k].is_finite()))
        {
            return Err(LadderError::NotFinite(rung));
        }
        if let Some(rung) = (1..rungs).find(|&k| betas[k] <= betas[k - 1]) {
            return Err(LadderError::NotRising(rung));
        }
        let geometric = Geometric::new(&betas, &weights);
        Ok(Self { betas, weights, geometric })
    }

    /// `count` evenly spaced numbers from `low` to `high`, both included.
    pub fn evenly_spaced(low: f64, high: f64, count: usize) -> Vec<f64> {
        let last = count.saturating_sub(1).max(1) as f64;
        (0..count).map(|k| k as f64 / last).map(|t| low * (1.0 - t) + high * t).collect()
    }

    /// The number of rungs, K.
    pub fn rungs(&self) -> usize {
        self.betas.len()
    }

    /// β of each rung, rising.
    pub fn betas(&self) -> &[f64] {
        &self.betas
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights
    }
}
