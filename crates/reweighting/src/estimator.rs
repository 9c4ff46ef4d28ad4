//! What the checks ask of a solved run, whether its ladder is in β or its rungs are any potentials.

use crate::ladder::Overlap;
use crate::{Doubt, Estimate, Mbar, Reweighted, Sums};

pub(crate) trait Estimator {
    fn at(&self, beta: f64) -> Box<dyn State + '_>;
    fn sums(&self, value: &dyn Fn(usize) -> f64) -> Sums;
    fn overlaps(&self) -> &[Overlap];
    fn doubts(&self) -> &[Doubt];

    /// The probability that each rung gave a `sample`, unless the energy alone decides that.
    fn memberships(&self, _sample: usize) -> Option<&[f32]> {
        None
    }
}

/// The samples, reweighted to one β. [`Reweighted`] describes each method.
pub(crate) trait State {
    fn free_energy(&self) -> Estimate;
    fn energy(&self) -> Estimate;
    fn energy_variance(&self) -> Estimate;
    fn effective_samples(&self) -> f64;
    fn combination(&self, terms: &[(f64, &Sums)]) -> Estimate;
    fn profile(
        &self,
        bins: usize,
        bin_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>>;
    fn doubt(&self) -> Option<Doubt>;
    fn sample_weights(&self) -> Vec<f64>;
    fn influences(&self, terms: Vec<f64>, beta_of: &dyn Fn(usize) -> f64) -> Vec<f64>;
}

impl Estimator for Mbar<'_> {
    fn at(&self, beta: f64) -> Box<dyn State + '_> {
        Box::new(self.at(beta))
    }

    fn sums(&self, value: &dyn Fn(usize) -> f64) -> Sums {
        self.sums(value)
    }

    fn overlaps(&self) -> &[Overlap] {
        self.overlaps()
    }

    fn doubts(&self) -> &[Doubt] {
        self.doubts()
    }
}

impl State for Reweighted<'_> {
    fn free_energy(&self) -> Estimate {
        self.free_energy()
    }

    fn energy(&self) -> Estimate {
        self.energy()
    }

    fn energy_variance(&self) -> Estimate {
        self.energy_variance()
    }

    fn effective_samples(&self) -> f64 {
        self.effective_samples()
    }

    fn combination(&self, terms: &[(f64, &Sums)]) -> Estimate {
        self.combination(terms)
    }

    fn profile(
        &self,
        bins: usize,
        bin_of: &dyn Fn(usize) -> Option<usize>,
    ) -> Vec<Option<Estimate>> {
        self.profile(bins, bin_of)
    }

    fn doubt(&self) -> Option<Doubt> {
        self.doubt()
    }

    fn sample_weights(&self) -> Vec<f64> {
        self.sample_weights()
    }

    fn influences(&self, terms: Vec<f64>, beta_of: &dyn Fn(usize) -> f64) -> Vec<f64> {
        self.influences(terms, beta_of)
    }
}
