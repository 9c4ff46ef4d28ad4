//! Averages and profiles at one β, of observables that are given sample by sample.

use super::solution::Mbar;
use crate::ladder::{Linearised, Weights, log_weight};
use crate::vector::{add_scaled, dot};
use crate::{Doubt, Estimate};

/// All the samples of an [`Mbar`], reweighted to one β.
#[derive(Clone, Debug)]
pub struct Reweighted<'a> {
    pub(super) mbar: &'a Mbar<'a>,
    pub(super) beta: f64,
    pub(super) weights: Weights,
    pub(super) total_weight: Linearised,
}

/// An observable's sums by block and node. Its mean at any β then takes no pass over the samples.
#[derive(Clone, Debug)]
pub struct Sums {
    /// The sums are of the deviations from this, which keep small fluctuations on a large offset.
    pub(crate) centre: f64,
    /// A part is a block. Where the rungs are any potentials, the only part has every sample.
    pub(crate) parts: Vec<Vec<f64>>,
}

impl Mbar<'_> {
    /// The samples, reweighted to `beta`, which need not be a rung.
    pub fn at(&self, beta: f64) -> Reweighted<'_> {
        let (solution, weights) = (&self.solution, self.solution.node_weights(beta));
        let total_weight =
            solution.jackknife.sum_over_nodes(&solution.nodes, weights.scaled.iter().copied());
        Reweighted { mbar: self, beta, weights, total_weight }
    }

    /// The sums of an observable that has this `value` in each sample.
    pub fn sums(&self, value: impl Fn(usize) -> f64) -> Sums {
        let (centre, origin) = (value(0), self.solution.origin);
        let mut moments = vec![self.cells.no_moments(); self.counts.len()];
        for (sample, (energy, &block)) in self.energies.iter().zip(self.blocks).enumerate() {
            let amount = self.count(sample) * (value(sample) - centre);
            self.cells.deposit(&mut moments[block as usize], energy - origin, amount);
        }
        Sums { centre, parts: moments.iter().map(|own| self.cells.at_nodes(own)).collect() }
    }
}

impl Reweighted<'_> {
    /// −ln Z, less that at the ladder's lowest β.
    pub fn free_energy(&self) -> Estimate {
        self.mbar.solution.free_energy(self.beta)
    }

    pub fn energy(&self) -> Estimate {
        let mean = self.mean_of(|energy| energy);
        Estimate { value: mean.value + self.mbar.solution.origin, ..mean }
    }

    /// ⟨E²⟩ − ⟨E⟩²; times β² it is the heat capacity over k_B.
    pub fn energy_variance(&self) -> Estimate {
        // The variance is stationary in the centre, whose own error therefore drops out.
        let centre = self.mean_of(|energy| energy).value;
        self.mean_of(|energy| (energy - centre) * (energy - centre))
    }

    /// The mean of a `function` of the energy, which is measured from the origin.
    fn mean_of(&self, function: impl Fn(f64) -> f64) -> Estimate {
        let (nodes, jackknife) = (&self.mbar.solution.nodes, &self.mbar.solution.jackknife);
        let terms = nodes.iter().zip(&self.weights.scaled).map(|(at, w)| w * function(at.energy));
        jackknife.mean(jackknife.sum_over_nodes(nodes, terms), &self.total_weight)
    }

    /// (Σw)²/Σw² over the samples. It does not allow for their correlation.
    pub fn effective_samples(&self) -> f64 {
        let squares = self.mbar.squared_counts.iter().copied();
        self.weights.effective_samples(self.total_weight.value, squares)
    }

    /// The mean of a sum of observables, each times its factor.
    pub fn combination(&self, terms: &[(f64, &Sums)]) -> Estimate {
        let (jackknife, weights) = (&self.mbar.solution.jackknife, &self.weights.scaled);
        let (mut by_block, mut by_node) = (jackknife.no_amounts(), vec![0.0; weights.len()]);
        for (factor, sums) in terms {
            for (total, at_nodes) in by_block.iter_mut().zip(&sums.parts) {
                *total += factor * dot(weights, at_nodes);
                add_scaled(&mut by_node, *factor, at_nodes);
            }
        }
        by_node.iter_mut().zip(weights).for_each(|(amount, weight)| *amount *= weight);
        let mut mean =
            jackknife.mean(jackknife.sum_of_amounts(by_block, &by_node), &self.total_weight);
        mean.value += terms.iter().map(|(factor, sums)| factor * sums.centre).sum::<f64>();
        mean
    }

    /// −ln of the probability of each of `bins` bins, given each sample's; `None` for an empty one.
    pub fn profile(
        &self,
        bins: usize,
        bin_of_sample: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        let Mbar { cells, energies, solution, .. } = self.mbar;
        let log_denominator = cells.interpolant(&solution.log_denominators);
        let mut binned = vec![Vec::new(); bins];
        for (sample, energy) in energies.iter().map(|energy| energy - solution.origin).enumerate() {
            if let Some(bin) = bin_of_sample(sample).and_then(|bin| binned.get_mut(bin)) {
                bin.push((sample, log_weight(self.beta, energy, log_denominator(energy))));
            }
        }
        binned.iter().map(|samples| self.free_energy_of_bin(samples)).collect()
    }

    /// Each of the bin's `samples` comes with the logarithm of its weight.
    fn free_energy_of_bin(&self, samples: &[(usize, f64)]) -> Option<Estimate> {
        let Mbar { cells, energies, blocks, solution, .. } = self.mbar;
        // Each bin has its own scale, so that an improbable one does not underflow.
        let largest = samples.iter().map(|&(_, log_weight)| log_weight).reduce(f64::max)?;
        let (mut moments, mut by_block) = (cells.no_moments(), solution.jackknife.no_amounts());
        for &(sample, log_weight) in samples {
            let amount = self.mbar.count(sample) * libm::exp(log_weight - largest);
            by_block[blocks[sample] as usize] += amount;
            cells.deposit(&mut moments, energies[sample] - solution.origin, amount);
        }
        let weight = solution.jackknife.sum_of_amounts(by_block, &cells.at_nodes(&moments));
        let log_total = self.total_weight.clone().log_plus(self.weights.log_scale);
        Some(solution.jackknife.estimate(&log_total.minus(&weight.log_plus(largest))))
    }

    /// Why the samples do not support this β, if they do not. See also [`Mbar::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        let Self { mbar, beta, weights, total_weight } = self;
        let shares = mbar.counts.iter().map(|own| dot(&weights.scaled, own) / total_weight.value);
        mbar.solution.doubt_at(*beta, self.effective_samples(), &Vec::from_iter(shares))
    }
}
