//! MBAR's results at one β: each sample weighs exp(−βE)/D(E).

use super::Mbar;
use crate::jackknife::Linearised;
use crate::{Doubt, Estimate};

/// A node whose weight is this far below the largest, in logarithm, is left out.
const NEGLIGIBLE: f64 = 80.0;

/// All the samples of an [`Mbar`], reweighted to one β.
#[derive(Clone, Debug)]
pub struct Reweighted<'a> {
    mbar: &'a Mbar<'a>,
    beta: f64,
    /// The logarithm of what the weights are divided by.
    log_scale: f64,
    /// Of one sample at each node.
    weights: Vec<f64>,
    total_weight: Linearised,
}

impl<'a> Reweighted<'a> {
    pub(super) fn new(mbar: &'a Mbar<'a>, beta: f64) -> Self {
        let nodes = mbar.nodes.iter().zip(&mbar.log_denominators);
        let exponents = nodes.map(|(node, log_denominator)| -beta * node.energy - log_denominator);
        let log_scale = exponents.clone().fold(f64::MIN, f64::max);
        let weight = |below: f64| if below > NEGLIGIBLE { 0.0 } else { libm::exp(-below) };
        let weights: Vec<f64> = exponents.map(|exponent| weight(log_scale - exponent)).collect();
        let total_weight = mbar.jackknife.sum_over_nodes(&mbar.nodes, weights.iter().copied());
        Self { mbar, beta, log_scale, weights, total_weight }
    }

    fn log_partition(&self) -> Linearised {
        self.total_weight.clone().log_plus(self.log_scale)
    }

    /// −ln Z, less that at the ladder's lowest β.
    pub fn free_energy(&self) -> Estimate {
        let Mbar { lowest_beta, origin, jackknife, .. } = self.mbar;
        let mut free_energy =
            self.mbar.at(*lowest_beta).log_partition().minus(&self.log_partition());
        free_energy.value += (self.beta - lowest_beta) * origin;
        jackknife.estimate(&free_energy)
    }

    /// ⟨E⟩.
    pub fn energy(&self) -> Estimate {
        let mut energy = self.mean(|energy| energy);
        energy.value += self.mbar.origin;
        energy
    }

    /// ⟨E²⟩ − ⟨E⟩²; times β² it is the heat capacity over k_B.
    pub fn energy_variance(&self) -> Estimate {
        let centre = self.mean(|energy| energy).value;
        self.mean(|energy| (energy - centre) * (energy - centre))
    }

    /// (Σw)²/Σw² over the samples. It does not allow for their correlation.
    pub fn effective_samples(&self) -> f64 {
        let nodes = self.mbar.nodes.iter().zip(&self.weights);
        let squares: f64 = nodes.map(|(node, weight)| node.count * weight * weight).sum();
        let total = self.total_weight.value;
        if total > 0.0 { (total * total / squares).max(1.0) } else { 1.0 }
    }

    /// The mean of an observable; NaN unless it has one of its `values` for each sample.
    pub fn average(&self, values: &[f64]) -> Estimate {
        if values.len() != self.mbar.energies.len() {
            return Estimate { value: f64::NAN, error: f64::NAN };
        }
        let weights = self.log_weights().map(|log| libm::exp(log - self.log_scale));
        // Deviations keep small fluctuations on a large offset.
        let terms = weights.zip(values).map(|(weight, value)| weight * (value - values[0]));
        let mut mean = self.sum(terms.enumerate()).over(&self.total_weight);
        mean.value += values[0];
        self.mbar.jackknife.estimate(&mean)
    }

    /// −ln of the probability of each of `bins` bins, given each sample's; `None` for an empty one.
    pub fn profile(
        &self,
        bins: usize,
        bin_of_sample: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        let mut members = vec![Vec::new(); bins];
        for (sample, log_weight) in self.log_weights().enumerate() {
            if let Some(bin) = bin_of_sample(sample).and_then(|bin| members.get_mut(bin)) {
                bin.push((sample, log_weight));
            }
        }
        let of_bin = |members: &Vec<(usize, f64)>| {
            // Each bin has its own scale, so that an improbable one does not underflow.
            let largest = members.iter().map(|member| member.1).reduce(f64::max)?;
            let terms = members.iter().map(|&(sample, log)| (sample, libm::exp(log - largest)));
            let log_weight = self.sum(terms).log_plus(largest);
            Some(self.mbar.jackknife.estimate(&self.log_partition().minus(&log_weight)))
        };
        members.iter().map(of_bin).collect()
    }

    /// Why the samples do not support this β, if they do not. See also [`Mbar::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        Doubt::of_support(self.beta, self.mbar.sampled_range, self.effective_samples())
    }

    /// Of each sample.
    fn log_weights(&self) -> impl Iterator<Item = f64> {
        let Mbar { cells, log_denominators, energies, origin, .. } = self.mbar;
        let log_denominator = cells.interpolant(log_denominators);
        let energies = energies.iter().map(move |energy| energy - origin);
        energies.map(move |energy| -self.beta * energy - log_denominator(energy))
    }

    /// The sum of some samples' amounts, each proportional to its weight.
    fn sum(&self, terms: impl Iterator<Item = (usize, f64)>) -> Linearised {
        let Mbar { cells, energies, blocks, origin, jackknife, .. } = self.mbar;
        let (mut moments, mut by_block) = (cells.no_moments(), jackknife.no_amounts());
        for (sample, amount) in terms {
            by_block[blocks[sample] as usize] += amount;
            cells.deposit(&mut moments, energies[sample] - origin, amount);
        }
        jackknife.sum_of_amounts(by_block, &cells.at_nodes(&moments))
    }

    /// The mean of a smooth function of the energy, which is measured from the origin.
    fn mean(&self, of: impl Fn(f64) -> f64) -> Estimate {
        let Mbar { nodes, jackknife, .. } = self.mbar;
        let terms = nodes.iter().zip(&self.weights).map(|(node, weight)| weight * of(node.energy));
        jackknife.estimate(&jackknife.sum_over_nodes(nodes, terms).over(&self.total_weight))
    }
}
