//! The ladder whose neighbours reject equally often, from a density of states.

use ladderlift_tempering::{Barrier, Ladder, MeasuredRung, Reach};

use crate::density::{Density, Levels, jackknife};

/// Each round brings the rejections several times closer together.
const ROUNDS: usize = 16;
/// The whole barrier is integrated over so many rungs.
const FINE: usize = 128;

/// A tuned ladder, as a pilot's density of states predicts it.
pub struct EvenLadder {
    pub betas: Vec<f64>,
    /// The share of swaps that each rung rejects with the next, and its standard error.
    pub rejections: Vec<(f64, f64)>,
    /// The whole barrier Λ, and its standard error.
    pub barrier: (f64, f64),
}

/// The probability of each of the `levels`, which rise in energy.
fn probabilities(levels: &Levels, beta: f64) -> Vec<f64> {
    let exponents = || levels.iter().map(|(energy, ln_states)| ln_states - beta * energy);
    let largest = exponents().fold(f64::MIN, f64::max);
    let weights = Vec::from_iter(exponents().map(|exponent| libm::exp(exponent - largest)));
    let sum: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / sum).collect()
}

fn survey(levels: &Levels, betas: &[f64]) -> Vec<MeasuredRung> {
    let all = Vec::from_iter(betas.iter().map(|&beta| probabilities(levels, beta)));
    let rung = |(at, own): (usize, &Vec<f64>)| {
        let next = all.get(at + 1).unwrap_or(own);
        let (mut mean, mut local_barrier, mut accepted, mut below) = (0.0, 0.0, 0.0, 0.0);
        for (level, &(energy, _)) in levels.iter().enumerate() {
            // The acceptance is 2·P(U_cold > U_hot) + P(U_cold = U_hot).
            accepted += next[level] * (2.0 * below + own[level]);
            (mean, below) = (mean + own[level] * energy, below + own[level]);
            let gap = levels.get(level + 1).map_or(0.0, |above| above.0 - energy);
            local_barrier += gap * below * (1.0 - below).max(0.0);
        }
        let rejection = (1.0 - accepted).max(0.0);
        MeasuredRung { beta: betas[at], mean_energy: mean, local_barrier, rejection }
    };
    all.iter().enumerate().map(rung).collect()
}

fn tuned(levels: &Levels, mut betas: Vec<f64>, rungs: usize) -> Option<Vec<f64>> {
    for _ in 0..ROUNDS {
        betas = Barrier::new(survey(levels, &betas))?.even_ladder(rungs);
    }
    Some(betas)
}

impl Density {
    /// A ladder between these `ends`, of so many `rungs` or else of as many as suit a kernel's `reach`.
    pub fn even_ladder(
        &self,
        ends: [f64; 2],
        rungs: Option<usize>,
        reach: Reach,
    ) -> Option<EvenLadder> {
        let sorted = |levels: &Levels| {
            let mut levels = levels.clone();
            levels.sort_by(|a, b| a.0.total_cmp(&b.0));
            levels
        };
        let (levels, others) =
            (sorted(&self.levels), Vec::from_iter(self.replicates.iter().map(sorted)));
        let fine = tuned(&levels, Ladder::evenly_spaced(ends[0], ends[1], FINE), FINE)?;
        let total = |levels: &Levels| {
            Barrier::new(survey(levels, &fine)).map_or(f64::NAN, |own| own.total())
        };
        let barrier = jackknife(total(&levels), others.iter().map(total));
        let rungs = rungs.unwrap_or(reach.rungs(barrier.0).min(4 * FINE));
        let betas = tuned(&levels, fine.clone(), rungs)?;
        let (own, others) =
            (survey(&levels, &betas), Vec::from_iter(others.iter().map(|own| survey(own, &betas))));
        let rejection = |at: usize| {
            jackknife(own[at].rejection, others.iter().map(|other| other[at].rejection))
        };
        Some(EvenLadder { rejections: (0..rungs - 1).map(rejection).collect(), betas, barrier })
    }
}
