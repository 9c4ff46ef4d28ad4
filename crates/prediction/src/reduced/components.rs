//! The functions of the reduced chain's state whose autoregression gives its times.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::Range;

use crate::density::quantiles::Quantiles;
use crate::reduced::chain::Sample;

/// β, the energy, and the total energy.
pub(crate) const OBSERVABLES: usize = 3;
/// Cosines of the rung stand for the slow modes.
const COSINES: usize = 7;
/// The observables, then their means on the rung, then the cosines.
pub(crate) const COMPONENTS: usize = 2 * OBSERVABLES + COSINES;
/// These depend on the rung alone.
pub(crate) const OF_THE_RUNG: Range<usize> = OBSERVABLES..COMPONENTS;

struct Rung {
    mean_energy: f64,
    /// The standard deviation of the kinetic energy.
    kinetic_spread: f64,
    functions: [f64; OBSERVABLES + COSINES],
}

/// Each has the mean 0 over the ladder, and a variance near 1.
pub(crate) struct Components {
    rungs: Vec<Rung>,
    scales: [f64; OBSERVABLES],
}

impl Components {
    /// The kinetic energy has the mean `freedom`/β, and the variance `freedom`/β².
    pub(crate) fn new(quantiles: &Quantiles, freedom: f64) -> Self {
        let (betas, count) = (&quantiles.betas, quantiles.betas.len());
        // A ladder without a kinetic energy may hold β = 0.
        let kt = |rung: usize| if freedom > 0.0 { betas[rung].recip() } else { 0.0 };
        // Each observable's mean and variance on a rung.
        let moments = |rung: usize| {
            let ((mean, variance), kt) = (quantiles.moments[rung], kt(rung));
            [
                (betas[rung], 0.0),
                (mean, variance),
                (mean + freedom * kt, variance + freedom * kt * kt),
            ]
        };
        let average = |of: &dyn Fn(usize) -> f64| (0..count).map(of).sum::<f64>() / count as f64;
        let centres: [f64; OBSERVABLES] = from_fn(|i| average(&|rung| moments(rung)[i].0));
        let scales: [f64; OBSERVABLES] = from_fn(|i| {
            let variance =
                average(&|rung| (moments(rung)[i].0 - centres[i]).powi(2) + moments(rung)[i].1);
            if variance > 0.0 { variance.sqrt().recip() } else { 0.0 }
        });
        let rung = |rung: usize| Rung {
            mean_energy: quantiles.moments[rung].0,
            kinetic_spread: freedom.sqrt() * kt(rung),
            functions: from_fn(|i| match i.checked_sub(OBSERVABLES) {
                None => (moments(rung)[i].0 - centres[i]) * scales[i],
                Some(order) if order + 1 >= count => 0.0,
                Some(order) => {
                    libm::cos(PI * (order + 1) as f64 * (rung as f64 + 0.5) / count as f64)
                }
            }),
        };
        Self { rungs: (0..count).map(rung).collect(), scales }
    }

    pub(crate) fn rungs(&self) -> usize {
        self.rungs.len()
    }

    /// The observables of a `sample`, if its potential `energy` is this one.
    pub(crate) fn observe(&self, sample: &Sample, energy: f64) -> [f64; OBSERVABLES] {
        let rung = &self.rungs[sample.rung];
        let potential = energy - rung.mean_energy;
        let offsets = [0.0, potential, potential + rung.kinetic_spread * sample.kinetic];
        from_fn(|i| rung.functions[i] + offsets[i] * self.scales[i])
    }

    /// The energy halfway through each iteration has the same long sums, and looks the same in reverse.
    pub(crate) fn mean(&self, block: &[Sample]) -> [f64; COMPONENTS] {
        let mut sums = [0.0; COMPONENTS];
        for sample in block {
            let observed = self.observe(sample, 0.5 * (sample.energies[0] + sample.energies[1]));
            let (first, rest) = sums.split_at_mut(OBSERVABLES);
            first.iter_mut().zip(observed).for_each(|(sum, value)| *sum += value);
            rest.iter_mut()
                .zip(self.rungs[sample.rung].functions)
                .for_each(|(sum, value)| *sum += value);
        }
        sums.map(|sum| sum / block.len() as f64)
    }
}
