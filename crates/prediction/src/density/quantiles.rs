//! The law of the energy on each rung, as a map to and from a standard normal number.

use crate::density::normal;
use crate::density::normal::NEGLIGIBLE;

/// An energy level, and a place in [0, 1] within its share of the probability.
///
/// The place makes the map one to one, even where energies are discrete.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) level: usize,
    pub(crate) within: f64,
}

/// The levels that one rung can reach.
struct Rung {
    first: usize,
    /// The probability below each of those levels, and then 1.
    below: Vec<f64>,
}

/// A density of states on a ladder.
pub struct Quantiles {
    pub(crate) energies: Vec<f64>,
    pub(crate) betas: Vec<f64>,
    /// Each is −ln Z(β).
    pub weights: Vec<f64>,
    /// Each rung's mean energy, and its variance.
    pub(crate) moments: Vec<(f64, f64)>,
    rungs: Vec<Rung>,
}

impl Quantiles {
    /// The `levels` are rising energies, each with the logarithm of its number of states.
    pub fn new(levels: &[(f64, f64)], betas: &[f64]) -> Self {
        let energies = Vec::from_iter(levels.iter().map(|level| level.0));
        let (mut weights, mut moments, mut rungs) = (Vec::new(), Vec::new(), Vec::new());
        for beta in betas {
            let exponent = |(energy, log_count): &(f64, f64)| log_count - beta * energy;
            let largest = levels.iter().map(exponent).fold(f64::MIN, f64::max);
            let counts = |level: &(f64, f64)| exponent(level) > largest + libm::log(NEGLIGIBLE);
            let first = levels.iter().position(counts).unwrap_or(0);
            let reached = &levels[first..=levels.iter().rposition(counts).unwrap_or(0)];
            let shares =
                Vec::from_iter(reached.iter().map(|own| libm::exp(exponent(own) - largest)));
            let total: f64 = shares.iter().sum();
            let average = |of: &dyn Fn(f64) -> f64| {
                reached.iter().zip(&shares).map(|(level, share)| share * of(level.0)).sum::<f64>()
                    / total
            };
            let mean = average(&|energy| energy);
            moments.push((mean, average(&|energy| (energy - mean).powi(2))));
            weights.push(-largest - libm::log(total));
            let running = shares.iter().scan(0.0, |sum, share| {
                *sum += share;
                Some(*sum / total)
            });
            rungs.push(Rung { first, below: [0.0].into_iter().chain(running).collect() });
        }
        Self { energies, betas: betas.into(), weights, moments, rungs }
    }

    /// ∫σ dβ: how many of its own standard deviations the energy moves from end to end.
    pub(crate) fn length(&self) -> f64 {
        self.widths().sum()
    }

    /// The share of the energy's variance over the ladder that lies between the rungs' means.
    pub(crate) fn share_between_rungs(&self) -> f64 {
        let centre = self.moments.iter().map(|own| own.0).sum::<f64>() / self.moments.len() as f64;
        let between: f64 = self.moments.iter().map(|own| (own.0 - centre).powi(2)).sum();
        between / (between + self.moments.iter().map(|own| own.1).sum::<f64>())
    }

    /// σ·Δβ from each rung to the next.
    pub(crate) fn widths(&self) -> impl Iterator<Item = f64> {
        let step = |(betas, moments): (&[f64], &[(f64, f64)])| {
            0.5 * (moments[0].1.sqrt() + moments[1].1.sqrt()) * (betas[1] - betas[0])
        };
        self.betas.windows(2).zip(self.moments.windows(2)).map(step)
    }

    /// Some β, each with how much the energy's τ there slows a walk over the ladder.
    ///
    /// The walk's flow through the place x in (0, 1) is x(1 − x), and meets the resistance τ·(σΔβ)².
    pub(crate) fn resistances(&self) -> Vec<(f64, f64)> {
        let gaps = self.betas.len() - 1;
        let across = |gap: usize| {
            let (x, [low, high]) =
                ((gap as f64 + 0.5) / gaps as f64, [self.betas[gap], self.betas[gap + 1]]);
            let variance = 0.5 * (self.moments[gap].1 + self.moments[gap + 1].1);
            (0.5 * (low + high), (x * (1.0 - x) * (high - low)).powi(2) * variance)
        };
        (0..gaps).step_by(gaps.div_ceil(32)).map(across).collect()
    }

    pub(crate) fn nearest_level(&self, energy: f64) -> usize {
        let above = self.energies.partition_point(|&own| own < energy).min(self.energies.len() - 1);
        let below = above.saturating_sub(1);
        if energy - self.energies[below] < self.energies[above] - energy { below } else { above }
    }

    pub(crate) fn place(&self, rung: usize, z: f64) -> Place {
        let (Rung { first, below }, p) = (&self.rungs[rung], normal::probability(z));
        // Probabilities have the order of their bits, which compare faster.
        let index =
            below.partition_point(|own| own.to_bits() < p.to_bits()).clamp(1, below.len() - 1) - 1;
        let within = (p - below[index]) / (below[index + 1] - below[index]).max(f64::MIN_POSITIVE);
        Place { level: first + index, within }
    }

    pub(crate) fn normal(&self, rung: usize, Place { level, within }: Place) -> f64 {
        let Rung { first, below } = &self.rungs[rung];
        let under = |level: usize| below[level.saturating_sub(*first).min(below.len() - 1)];
        normal::quantile(under(level) + within * (under(level + 1) - under(level)))
    }
}
