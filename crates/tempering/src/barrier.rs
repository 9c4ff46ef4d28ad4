//! The communication barrier along a ladder, and the rungs that share it out equally.
//!
//! The local barrier λ(β) = ½⟨|E − E′|⟩ is half the mean distance of two energies drawn at β. Close
//! neighbours reject the share λ·Δβ of their swaps, and the whole barrier is Λ = ∫λ dβ (Syed,
//! Bouchard-Côté, Deligiannidis and Doucet, 2022).
//!
//! Between two rungs we take 1/λ to be linear in β. That is exact for a Gaussian whose precision is
//! β + β₀, so one step finds a geometric ladder however far off its start is.

use std::f64::consts::PI;

/// Beyond this rate of rejection, its complement is too small to measure well.
const SATURATED: f64 = 0.9;
/// A frozen rung has no barrier at all, so the ratio of two neighbours' is held within this.
const STEEPEST: f64 = 1e8;
const FEWEST_RUNGS: usize = 4;

/// What was measured on one rung.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredRung {
    pub beta: f64,
    pub mean_energy: f64,
    pub local_barrier: f64,
    /// The share of swaps with the next rung that are rejected. The last rung's is not used.
    pub rejection: f64,
}

impl MeasuredRung {
    /// The barrier between this rung and the `next`, as their rejections tell it.
    ///
    /// Normal energies across the barrier ℓ are rejected at the rate erf(√π·ℓ/2), and their means
    /// differ by πℓ²/Δβ.
    fn by_rejection(&self, next: &Self) -> f64 {
        let by_means =
            ((next.beta - self.beta) * (self.mean_energy - next.mean_energy) / PI).sqrt();
        let rate = self.rejection.min(SATURATED);
        let newton = |length: f64, _| {
            let argument = 0.5 * PI.sqrt() * length;
            length + (rate - libm::erf(argument)) * libm::exp(argument * argument)
        };
        let length = (0..12).fold(rate, newton);
        if self.rejection > SATURATED { length.max(by_means) } else { length }
    }

    /// ln(λ/λ′) of this rung and the `next`.
    fn steepness(&self, next: &Self) -> f64 {
        let ratio = self.local_barrier / next.local_barrier;
        if ratio.is_nan() { 0.0 } else { libm::log(ratio.clamp(1.0 / STEEPEST, STEEPEST)) }
    }

    /// ∫λ dβ up to the `next` rung. A peak between the two shows only in their rejections.
    fn by_integral(&self, next: &Self) -> f64 {
        let steepness = self.steepness(next).abs();
        let shape = if steepness < 1e-9 { 1.0 } else { steepness / libm::expm1(steepness) };
        ((next.beta - self.beta) * self.local_barrier.max(next.local_barrier) * shape)
            .max(self.rejection)
    }

    /// The β at which this `share` of the barrier to the `next` rung is behind.
    fn towards(&self, next: &Self, share: f64) -> f64 {
        let steepness = self.steepness(next);
        let part = if steepness.abs() < 1e-9 {
            share
        } else {
            libm::expm1(share * steepness) / libm::expm1(steepness)
        };
        self.beta + part * (next.beta - self.beta)
    }
}

/// How far a kernel moves, which decides how many rungs suit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Reach {
    /// To a neighbour, as swaps and Metropolis moves do. About 2Λ pairs are best.
    Neighbours,
    /// To any rung, as Gibbs moves do. They lose nothing on a longer ladder, and get 3Λ pairs.
    AnyRung,
}

impl Reach {
    /// The number of rungs for a ladder with this whole `barrier`.
    pub fn rungs(self, barrier: f64) -> usize {
        let pairs = barrier * if self == Self::Neighbours { 2.0 } else { 3.0 };
        (pairs.round() as usize).saturating_add(1).max(FEWEST_RUNGS)
    }
}

/// A ladder's barrier, from a survey of its rungs.
///
/// ```
/// use ladderlift_tempering::{Barrier, MeasuredRung};
///
/// // For a Gaussian in two dimensions, λ = 1/2β, and swaps are rejected at the rate Δβ/Σβ.
/// let rung = |beta: f64| MeasuredRung { beta, mean_energy: 1.0 / beta, local_barrier: 0.5 / beta, rejection: 0.6 };
/// let barrier = Barrier::new(vec![rung(1.0), rung(4.0)]).unwrap();
/// assert!((barrier.total() - 0.5 * 4f64.ln()).abs() < 1e-12);
/// assert!((barrier.even_ladder(3)[1] - 2.0).abs() < 1e-12);
/// ```
#[derive(Clone, Debug)]
pub struct Barrier(Vec<MeasuredRung>);

impl Barrier {
    /// The barrier of at least two `rungs`, by rising β.
    pub fn new(rungs: Vec<MeasuredRung>) -> Option<Self> {
        (rungs.len() > 1 && rungs.is_sorted_by(|a, b| a.beta < b.beta)).then_some(Self(rungs))
    }

    fn pairs(&self) -> impl Iterator<Item = (&MeasuredRung, &MeasuredRung)> {
        self.0.iter().zip(&self.0[1..])
    }

    /// Λ, by integrating the local barrier.
    pub fn total(&self) -> f64 {
        self.pairs().map(|(rung, next)| rung.by_integral(next)).sum()
    }

    /// Λ from the rejections alone. Its distance from [`total`](Self::total) shows how well the rungs resolve λ.
    pub fn total_by_rejections(&self) -> f64 {
        self.pairs().map(|(rung, next)| rung.by_rejection(next)).sum()
    }

    /// So many `rungs`, at least two, between the same ends, whose neighbours should reject equally often.
    pub fn even_ladder(&self, rungs: usize) -> Vec<f64> {
        // Where nothing is rejected the rungs may lie anywhere, but not on top of each other.
        let lengths =
            Vec::from_iter(self.pairs().map(|(rung, next)| rung.by_rejection(next) + 1e-9));
        let (last, each) =
            (self.0[lengths.len()].beta, lengths.iter().sum::<f64>() / (rungs - 1) as f64);
        let (mut pair, mut behind, mut betas) = (0, 0.0, vec![self.0[0].beta]);
        for wanted in (1..rungs - 1).map(|rung| rung as f64 * each) {
            while pair + 1 < lengths.len() && behind + lengths[pair] < wanted {
                (pair, behind) = (pair + 1, behind + lengths[pair]);
            }
            let beta = self.0[pair].towards(&self.0[pair + 1], (wanted - behind) / lengths[pair]);
            betas.push(beta.max(betas[betas.len() - 1].next_up()));
        }
        betas.push(last);
        for rung in (1..betas.len() - 1).rev() {
            betas[rung] = betas[rung].min(betas[rung + 1].next_down());
        }
        betas
    }
}
