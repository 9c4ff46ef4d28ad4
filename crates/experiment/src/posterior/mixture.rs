//! A mixture of Student's distributions, which stands in for a rung's distribution in proposals.

use ladderlift_tempering::Generator;
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::student::Student;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StudentMixture(Vec<Component>);

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Component {
    weight: f64,
    /// Its part of the density is (`height` · kernel)^power. That needs no logarithm, and cannot overflow.
    height: f64,
    student: Student,
}

/// Each component's share of the density at the last point, up to a factor.
#[derive(Default)]
pub(super) struct Responsibilities(Vec<f64>);

/// An index, drawn in proportion to these `shares`.
pub(super) fn pick(shares: impl Iterator<Item = f64> + Clone, rng: &mut Generator) -> usize {
    let mut left = rng.random::<f64>() * shares.clone().sum::<f64>();
    let is_reached = |share| {
        left -= share;
        left < 0.0
    };
    shares.into_iter().position(is_reached).unwrap_or(0)
}

impl StudentMixture {
    /// The weights of these `components` need not add up to 1.
    pub(super) fn new(components: Vec<(f64, Student)>) -> Self {
        let total: f64 = components.iter().map(|own| own.0).sum();
        let component = |(weight, student): (f64, Student)| {
            let log_peak = libm::log(weight / total) - student.log_volume;
            Component {
                weight: weight / total,
                height: libm::exp(log_peak / f64::from(student.power())),
                student,
            }
        };
        Self(components.into_iter().map(component).collect())
    }

    /// The components with their weights.
    pub(super) fn components(&self) -> impl Iterator<Item = (f64, &Student)> + Clone {
        self.0.iter().map(|own| (own.weight, &own.student))
    }

    fn roots(&self, point: &[f64]) -> impl Iterator<Item = f64> {
        self.0.iter().map(move |own| own.height * own.student.kernel(point))
    }

    /// ln of the density, less a constant that depends on the dimensions alone. It also leaves the components' shares of it.
    pub(super) fn log_density(
        &self,
        point: &[f64],
        Responsibilities(shares): &mut Responsibilities,
    ) -> f64 {
        shares.clear();
        shares.extend(self.roots(point));
        let (largest, power) =
            (shares.iter().copied().fold(0.0, f64::max), self.0[0].student.power());
        shares.iter_mut().for_each(|share| *share = (*share / largest).powi(power));
        f64::from(power) * libm::log(largest) + libm::log(shares.iter().sum())
    }

    /// The component that adds the most to the density at a `point`, with its index.
    pub(super) fn likeliest(&self, point: &[f64]) -> (usize, &Student) {
        let index =
            self.roots(point).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |own| own.0);
        (index, &self.0[index].student)
    }

    /// A component, drawn by its weight.
    pub(super) fn any(&self, rng: &mut Generator) -> &Student {
        &self.0[pick(self.components().map(|own| own.0), rng)].student
    }

    /// A component, drawn by its part in these `shares`.
    pub(super) fn responsible(&self, shares: &Responsibilities, rng: &mut Generator) -> &Student {
        &self.0[pick(shares.0.iter().copied(), rng)].student
    }
}
