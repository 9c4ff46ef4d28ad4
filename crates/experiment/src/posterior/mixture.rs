//! A mixture of Student's distributions, which stands in for a rung's distribution in proposals.

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::student::Student;

/// Each component comes with ln of its weight.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Mixture(Vec<(f64, Student)>);

/// Each component's share of the density at the last point, up to a factor.
#[derive(Default)]
pub(super) struct Shares(Vec<f64>);

fn pick(shares: impl Iterator<Item = f64> + Clone, rng: &mut Generator) -> usize {
    let mut left = rng.random::<f64>() * shares.clone().sum::<f64>();
    let is_reached = |share| {
        left -= share;
        left < 0.0
    };
    shares.into_iter().position(is_reached).unwrap_or(0)
}

impl Mixture {
    /// The weights of these `components` need not add up to 1.
    pub(super) fn new(components: Vec<(f64, Student)>) -> Self {
        let total: f64 = components.iter().map(|own| own.0).sum();
        Self(components.into_iter().map(|(weight, own)| (libm::log(weight / total), own)).collect())
    }

    /// The components with their weights.
    pub(super) fn components(&self) -> impl Iterator<Item = (f64, &Student)> + Clone {
        self.0.iter().map(|(log_weight, own)| (libm::exp(*log_weight), own))
    }

    /// It also leaves the components' shares of it.
    pub(super) fn log_density(&self, point: &[f64], Shares(shares): &mut Shares) -> f64 {
        shares.clear();
        shares.extend(self.0.iter().map(|(weight, own)| weight + own.log_density(point)));
        let largest = shares.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        for share in shares.iter_mut() {
            // Most components are far away, and their exponentials would be lost in the rounding.
            *share = if *share > largest - 37.0 { libm::exp(*share - largest) } else { 0.0 };
        }
        largest + libm::log(shares.iter().sum())
    }

    /// The index of the component that adds the most to the density at a `point`.
    pub(super) fn likeliest(&self, point: &[f64]) -> usize {
        let logs = self.0.iter().map(|(weight, own)| weight + own.log_density(point));
        logs.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |own| own.0)
    }

    /// A component, drawn by its weight.
    pub(super) fn any(&self, rng: &mut Generator) -> &Student {
        &self.0[pick(self.components().map(|own| own.0), rng)].1
    }

    /// A component, drawn by its part in these `shares`.
    pub(super) fn responsible(&self, shares: &Shares, rng: &mut Generator) -> &Student {
        &self.0[pick(shares.0.iter().copied(), rng)].1
    }
}
