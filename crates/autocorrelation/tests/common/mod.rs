//! Stationary processes whose τ is known exactly.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Process {
    /// C(t) = φ^t.
    Ar1(f64),
    /// x(t) = a x(t − 1) + b x(t − 2) + noise.
    Ar2(f64, f64),
    /// C(t) = weight · φ^t for t > 0.
    Tail { weight: f64, phi: f64 },
    /// The rung of a walker that keeps its direction, but turns at the ends and at random.
    Walker { rungs: usize, turn: f64 },
}

impl Process {
    /// An AR(2) whose C(t) has this period and an envelope e^(−t/decay).
    pub(crate) fn oscillating(period: f64, decay: f64) -> Self {
        let radius = libm::exp(-1.0 / decay);
        Self::Ar2(2.0 * radius * libm::cos(std::f64::consts::TAU / period), -radius * radius)
    }

    pub(crate) fn tau(self) -> f64 {
        match self {
            Self::Ar1(phi) => (1.0 + phi) / (1.0 - phi),
            Self::Ar2(a, b) => Self::Ar1(a / (1.0 - b)).tau() * Self::Ar1(b).tau(),
            Self::Tail { weight, phi } => 1.0 + 2.0 * weight * phi / (1.0 - phi),
            // Poisson's equation gives τ Var = 4 turn/(1 − turn) · ⟨F²⟩, where F(k) = k(K − k)/2
            // sums the deviations below rung k; ⟨F²⟩ = (K⁴ − 1)/120 and Var = (K² − 1)/12.
            Self::Walker { rungs, turn } => {
                2.0 * turn / (1.0 - turn) * (rungs * rungs + 1) as f64 / 5.0
            }
        }
    }

    pub(crate) fn chains(self, count: usize, length: usize, seed: u64) -> Vec<Vec<f64>> {
        let mut rng = Rng::seed_from_u64(seed);
        (0..count).map(|_| self.chain(length, &mut rng)).collect()
    }

    fn chain(self, length: usize, rng: &mut Rng) -> Vec<f64> {
        match self {
            Self::Ar1(phi) => Self::Ar2(phi, 0.0).chain(length, rng),
            Self::Ar2(a, b) => {
                let rho = a / (1.0 - b);
                let noise = ((1.0 - rho * rho) * (1.0 - b * b)).sqrt();
                let mut before = normal(rng);
                let mut now = rho * before + (1.0 - rho * rho).sqrt() * normal(rng);
                let step = |_| {
                    (before, now) = (now, a * now + b * before + noise * normal(rng));
                    now
                };
                (0..length).map(step).collect()
            }
            Self::Tail { weight, phi } => {
                let slow = Self::Ar1(phi).chain(length, rng);
                let blur = |x| weight.sqrt() * x + (1.0 - weight).sqrt() * normal(rng);
                slow.into_iter().map(blur).collect()
            }
            Self::Walker { rungs, turn } => {
                // Rung and direction together are a place on a ring of 2K states.
                let ring = 2 * rungs;
                let mut place = rng.random_range(0..ring);
                let step = |_| {
                    place =
                        if rng.random_bool(turn) { ring - 1 - place } else { (place + 1) % ring };
                    place.min(ring - 1 - place) as f64
                };
                (0..length).map(step).collect()
            }
        }
    }
}

fn normal(rng: &mut Rng) -> f64 {
    rng.sample(StandardNormal)
}

pub(crate) fn slices(chains: &[Vec<f64>]) -> Vec<&[f64]> {
    chains.iter().map(Vec::as_slice).collect()
}
