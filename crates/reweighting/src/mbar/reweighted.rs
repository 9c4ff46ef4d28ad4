//! MBAR's view of a [`Target`]: observables and bins are given sample by sample.

use super::Mbar;
use crate::target::{Member, Target, log_weight};
use crate::vector::{add_scaled, dot};
use crate::{Doubt, Estimate};

/// With fewer blocks that count, their scatter is no error.
const ENOUGH_BLOCKS: f64 = 4.0;

/// All the samples of an [`Mbar`], reweighted to one β.
#[derive(Clone, Debug)]
pub struct Reweighted<'a>(pub(super) Target<'a, Mbar<'a>>);

/// An observable's sums by block and node. Its mean at any β then takes no pass over the samples.
#[derive(Clone, Debug)]
pub struct Sums {
    /// The sums are of the deviations from this, which keep small fluctuations on a large offset.
    centre: f64,
    by_block: Vec<Vec<f64>>,
}

impl Mbar<'_> {
    /// The sums of an observable that has this `value` in each sample.
    pub fn sums(&self, value: impl Fn(usize) -> f64) -> Sums {
        let centre = value(0);
        let mut moments = vec![self.cells.no_moments(); self.counts.len()];
        for (sample, (energy, &block)) in self.energies.iter().zip(self.blocks).enumerate() {
            let amount = self.count(sample) * (value(sample) - centre);
            self.cells.deposit(&mut moments[block as usize], energy - self.origin, amount);
        }
        Sums { centre, by_block: moments.iter().map(|own| self.cells.at_nodes(own)).collect() }
    }
}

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
        self.combination(&[(1.0, &self.0.solution.sums(|sample| values[sample]))])
    }

    /// The mean of a sum of observables, each times its factor.
    pub fn combination(&self, terms: &[(f64, &Sums)]) -> Estimate {
        let Target { solution, weights, .. } = &self.0;
        let (mut by_block, mut by_node) =
            (solution.jackknife.no_amounts(), vec![0.0; weights.len()]);
        for (factor, sums) in terms {
            for (total, at_nodes) in by_block.iter_mut().zip(&sums.by_block) {
                *total += factor * dot(weights, at_nodes);
                add_scaled(&mut by_node, *factor, at_nodes);
            }
        }
        by_node.iter_mut().zip(weights).for_each(|(amount, weight)| *amount *= weight);
        let mut mean = self.0.mean(solution.jackknife.sum_of_amounts(by_block, &by_node));
        mean.value += terms.iter().map(|(factor, sums)| factor * sums.centre).sum::<f64>();
        mean
    }

    /// −ln of the probability of each of `bins` bins, given each sample's; `None` for an empty one.
    pub fn profile(
        &self,
        bins: usize,
        bin_of_sample: impl Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        let mbar @ Mbar { cells, log_denominators, energies, origin, .. } = self.0.solution;
        let log_denominator = cells.interpolant(log_denominators);
        let mut binned = vec![Vec::new(); bins];
        for (sample, energy) in energies.iter().map(|energy| energy - origin).enumerate() {
            if let Some(bin) = bin_of_sample(sample).and_then(|bin| binned.get_mut(bin)) {
                bin.push((sample, log_weight(self.0.beta, energy, log_denominator(energy))));
            }
        }
        let member = |&(place, log_weight): &(usize, f64)| Member {
            place,
            count: mbar.count(place),
            log_weight,
        };
        let bins = binned.iter().map(|samples| samples.iter().map(member));
        bins.map(|members| self.0.free_energy_of_bin(members, self.0.log_scale)).collect()
    }

    /// Why the samples do not support this β, if they do not. See also [`Mbar::doubts`].
    pub fn doubt(&self) -> Option<Doubt> {
        self.0.doubt().or_else(|| {
            let Target { solution, weights, total_weight, beta, .. } = &self.0;
            let shares = solution.counts.iter().map(|own| dot(weights, own) / total_weight.value);
            let needed = ENOUGH_BLOCKS.min(0.5 * solution.counts.len() as f64);
            let squares: f64 = shares.map(|share| share * share).sum();
            (needed * squares > 1.0).then_some(Doubt::FewBlocks { beta: *beta })
        })
    }
}
