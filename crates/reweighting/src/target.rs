//! Free energies, averages and profiles at one β: each sample weighs exp(−βE)/D(E).

use crate::jackknife::Linearised;
use crate::points::{Moment, Points};
use crate::quadrature::Node;
use crate::{Doubt, Estimate};

/// The samples of WHAM or MBAR, reweighted to one β.
#[derive(Clone, Debug)]
pub(crate) struct Target<'a, P> {
    pub(crate) solution: &'a P,
    pub(crate) beta: f64,
    /// The logarithm of what the weights are divided by, so that the largest is 1.
    pub(crate) log_scale: f64,
    /// Of one sample at each point.
    pub(crate) weights: Vec<f64>,
    pub(crate) total_weight: Linearised,
}

/// Samples of one weight in a profile's bin.
#[derive(Clone, Copy)]
pub(crate) struct Member<Place> {
    pub(crate) place: Place,
    pub(crate) count: f64,
    pub(crate) log_weight: f64,
}

impl<'a, P: Points> Target<'a, P> {
    pub(crate) fn new(solution: &'a P, beta: f64) -> Self {
        let (points, log_denominators) = solution.points();
        let (weights, log_scale) = scaled_weights::<P>(points, log_denominators, beta);
        let total_weight = solution.sum_of_moment(&weights, Moment::One);
        Self { solution, beta, log_scale, weights, total_weight }
    }

    pub(crate) fn free_energy(&self) -> Estimate {
        free_energies(self.solution, &[self.beta])[0]
    }

    pub(crate) fn energy(&self) -> Estimate {
        let mut energy = self.mean_of_moment(Moment::Energy);
        energy.value += self.solution.origin();
        energy
    }

    pub(crate) fn energy_variance(&self) -> Estimate {
        // The variance is stationary in the centre, whose own error therefore drops out.
        let centre = self.mean_of_moment(Moment::Energy).value;
        self.mean_of_moment(Moment::SquaredDistanceFrom(centre))
    }

    /// The mean of a quantity, given its weighted sum at each place.
    pub(crate) fn average(&self, amounts: impl Iterator<Item = (P::Place, f64)>) -> Estimate {
        self.mean(self.solution.sum(amounts))
    }

    /// −ln of the probability of a bin; `None` for an empty one.
    ///
    /// On the scale of the `members`, the heaviest point has the weight exp(`log_scale`).
    pub(crate) fn free_energy_of_bin(
        &self,
        members: impl Iterator<Item = Member<P::Place>> + Clone,
        log_scale: f64,
    ) -> Option<Estimate> {
        // Each bin has its own scale, so that an improbable one does not underflow.
        let largest = members.clone().map(|member| member.log_weight).reduce(f64::max)?;
        let amounts = members
            .map(|member| (member.place, member.count * libm::exp(member.log_weight - largest)));
        let log_weight = self.solution.sum(amounts).log_plus(largest);
        let log_total = self.total_weight.clone().log_plus(log_scale);
        Some(self.solution.jackknife().estimate(&log_total.minus(&log_weight)))
    }

    pub(crate) fn effective_samples(&self) -> f64 {
        let points = self.solution.squared_counts().zip(&self.weights);
        let squares: f64 = points.map(|(count, weight)| count * weight * weight).sum();
        let total = self.total_weight.value;
        if total > 0.0 { (total * total / squares).max(1.0) } else { 1.0 }
    }

    pub(crate) fn doubt(&self) -> Option<Doubt> {
        Doubt::of_support(self.beta, self.solution.sampled_range(), self.effective_samples())
    }

    fn mean_of_moment(&self, moment: Moment) -> Estimate {
        self.mean(self.solution.sum_of_moment(&self.weights, moment))
    }

    pub(crate) fn mean(&self, sum: Linearised) -> Estimate {
        self.solution.jackknife().estimate(&sum.over(&self.total_weight))
    }
}

/// −ln Z at each of the `betas`, less that at the solution's reference.
pub(crate) fn free_energies<P: Points>(solution: &P, betas: &[f64]) -> Vec<Estimate> {
    let (nodes, log_denominators) = solution.nodes();
    let log_partition = |beta| {
        let (weights, log_scale) =
            scaled_weights::<P>(nodes.iter().copied(), log_denominators, beta);
        solution.jackknife().sum_over_nodes(nodes, weights.into_iter()).log_plus(log_scale)
    };
    let reference = log_partition(solution.reference_beta());
    let free_energy = |&beta: &f64| {
        let mut free_energy = reference.clone().minus(&log_partition(beta));
        free_energy.value += (beta - solution.reference_beta()) * solution.origin();
        solution.jackknife().estimate(&free_energy)
    };
    betas.iter().map(free_energy).collect()
}

/// The logarithm of one sample's weight.
#[inline]
pub(crate) fn log_weight(beta: f64, energy: f64, log_denominator: f64) -> f64 {
    -beta * energy - log_denominator
}

/// The weight of one sample at each point over the largest, and the logarithm of the largest.
fn scaled_weights<P: Points>(
    points: impl Iterator<Item = Node>,
    log_denominators: &[f64],
    beta: f64,
) -> (Vec<f64>, f64) {
    let logs: Vec<f64> = points
        .zip(log_denominators)
        .map(|(point, &log_denominator)| log_weight(beta, point.energy, log_denominator))
        .collect();
    let log_scale = logs.iter().copied().fold(f64::MIN, f64::max);
    let weight = |below: f64| if below > P::NEGLIGIBLE { 0.0 } else { libm::exp(-below) };
    (logs.into_iter().map(|log| weight(log_scale - log)).collect(), log_scale)
}
