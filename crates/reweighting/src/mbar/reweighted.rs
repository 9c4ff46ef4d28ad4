//! MBAR's view of a [`Target`]: observables and bins are given sample by sample.

use super::Mbar;
use crate::target::{Member, Target, log_weight};
use crate::{Doubt, Estimate};

/// All the samples of an [`Mbar`], reweighted to one β.
#[derive(Clone, Debug)]
pub struct Reweighted<'a>(pub(super) Target<'a, Mbar<'a>>);

impl Reweighted<'_> {
    /// −ln Z, less that at the ladder's lowest β.
    pub fn free_energy(&self) -> Estimate {
        self.0.free_energy()
    }

    /// ⟨E⟩.
    pub fn energy(&self) -> Estimate {
        self.0.energy()
    }

    /// ⟨E²⟩ − ⟨E⟩²; times β² it is the heat capacity over k_B.
    pub fn energy_variance(&self) -> Estimate {
        self.0.energy_variance()
    }

    /// (Σw)²/Σw² over the samples. It does not allow for their correlation.
    pub fn effective_samples(&self) -> f64 {
        self.0.effective_samples()
    }

    /// The mean of an observable; NaN unless it has one of its `values` for each sample.
    pub fn average(&self, values: &[f64]) -> Estimate {
        if values.len() != self.0.solution.energies.len() {
            return Estimate { value: f64::NAN, error: f64::NAN };
        }
        let weights = self.log_weights().map(|log| libm::exp(log - self.0.log_scale));
        // Deviations keep small fluctuations on a large offset.
        let amounts = weights.zip(values).map(|(weight, value)| weight * (value - values[0]));
        let mut mean = self.0.average(amounts.enumerate());
        mean.value += values[0];
        mean
    }

    /// −ln of the probability of each of `bins` bins, given each sample's; `None` for an empty one.
    pub fn profile(
        &self,
        bins: usize,
        bin_of_sample: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        let mut binned = vec![Vec::new(); bins];
        for (sample, log_weight) in self.log_weights().enumerate() {
            if let Some(bin) = bin_of_sample(sample).and_then(|bin| binned.get_mut(bin)) {
                bin.push((sample, log_weight));
            }
        }
        let member = |&(place, log_weight): &(usize, f64)| Member { place, count: 1.0, log_weight };
        let bins = binned.iter().map(|samples| samples.iter().map(member));
        bins.map(|members| self.0.free_energy_of_bin(members, self.0.log_scale)).collect()
    }

    /// Why the samples do not support this β, if they do not. See also [`Mbar::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        self.0.doubt()
    }

    /// Of each sample.
    fn log_weights(&self) -> impl Iterator<Item = f64> {
        let Mbar { cells, log_denominators, energies, origin, .. } = self.0.solution;
        let log_denominator = cells.interpolant(log_denominators);
        let energies = energies.iter().map(move |energy| energy - origin);
        energies.map(move |energy| log_weight(self.0.beta, energy, log_denominator(energy)))
    }
}
