//! Simulated tempering on a density of states E^(shape − 1), for which Z ∝ β^(−shape).

use ladderlift_reweighting::{Estimate, Histogram, Mbar, Wham};
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The energy is redrawn only this often, so successive samples are strongly correlated.
const REFRESH_PROBABILITY: f64 = 0.25;

pub(crate) struct Run {
    pub(crate) shape: f64,
    pub(crate) betas: Vec<f64>,
    /// The iterations of each chain; a chain is a block.
    pub(crate) lengths: Vec<usize>,
    pub(crate) seed: u64,
}

impl Run {
    /// Hands `record` each sample's block, rung and energy. Chains start in equilibrium.
    pub(crate) fn sample(&self, mut record: impl FnMut(usize, usize, f64)) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let gamma = Gamma::new(self.shape, 1.0).unwrap();
        let betas = &self.betas;
        let weights: Vec<f64> = betas.iter().map(|&beta| self.free_energy(beta)).collect();
        for (block, &length) in self.lengths.iter().enumerate() {
            let mut rung = rng.random_range(0..betas.len());
            let mut energy = rng.sample(gamma) / betas[rung];
            for _ in 0..length {
                if rng.random_bool(REFRESH_PROBABILITY) {
                    energy = rng.sample(gamma) / betas[rung];
                }
                record(block, rung, energy);
                let next = if rng.random() { rung + 1 } else { rung.wrapping_sub(1) };
                if let Some(beta) = betas.get(next) {
                    let log_ratio = weights[next] - weights[rung] - (beta - betas[rung]) * energy;
                    if rng.random::<f64>() < libm::exp(log_ratio) {
                        rung = next;
                    }
                }
            }
        }
    }

    pub(crate) fn histogram(&self, observables: usize) -> Histogram {
        Histogram::new(&self.betas, self.lengths.len(), observables)
    }

    /// With one observable, exp(−E).
    pub(crate) fn solve(&self) -> Wham {
        let mut histogram = self.histogram(1);
        self.sample(|block, rung, energy| {
            histogram.add(block, rung, energy, &[libm::exp(-energy)])
        });
        histogram.solve().unwrap()
    }

    /// MBAR's free energy of the bin from E = 0 to 2.
    pub(crate) fn first_bin(&self, beta: f64) -> Estimate {
        let (mut blocks, mut rungs, mut energies) = (Vec::new(), Vec::new(), Vec::new());
        self.sample(|block, rung, energy| {
            blocks.push(block as u32);
            rungs.push(rung as u32);
            energies.push(energy);
        });
        let mbar = Mbar::solve(&self.betas, &rungs, &energies, &blocks, None).unwrap();
        mbar.at(beta).profile(1, |sample| (energies[sample] < 2.0).then_some(0))[0].unwrap()
    }

    pub(crate) fn free_energy(&self, beta: f64) -> f64 {
        self.shape * libm::log(beta / self.betas[0])
    }

    pub(crate) fn average(&self, beta: f64) -> f64 {
        libm::pow(beta / (beta + 1.0), self.shape)
    }

    /// For a whole-number shape, whose tail is a Poisson sum.
    pub(crate) fn profile(&self, beta: f64, bin: usize) -> f64 {
        let tail = |energy: f64| {
            let term = |n: f64| libm::pow(beta * energy, n) / libm::tgamma(n + 1.0);
            libm::exp(-beta * energy) * (0..self.shape as u32).map(f64::from).map(term).sum::<f64>()
        };
        let edge = 2.0 * bin as f64;
        -libm::log(tail(edge) - tail(edge + 2.0))
    }
}
