//! Values with their covariance.
//!
//! Let v_n be how sample n moves a value while the mixture is held fixed, and b_k = Σ_n p_kn v_n. With
//! the mixture's own response, the sample moves it by v_n + bᵀH⁻¹p_n. For independent samples the
//! variance is then Σ_n v_n² + bᵀH⁻¹b, once v is centred. That equals Shirts and Chodera's formula.

use nalgebra::{DMatrix, DVector};

use super::correlated::{Influences, Stretches};
use super::estimands::{Estimands, Uncertainty};
use super::laplacian::{self, LEAST_DAMPING};
use super::matrix::Matrix;
use super::mixture::Memberships;
use super::solution::Solution;
use super::targets::Targets;
use super::walk::walk;
use crate::{Doubt, Error};

/// A state is well covered by so many effective samples,
const ENOUGH_EFFECTIVE: f64 = 50.0;
/// or by this fraction of all.
const ENOUGH_FRACTION: f64 = 0.1;

/// The values of some [`Estimands`]. Without errors, it has only the values.
#[derive(Clone, Debug, Default)]
pub struct Estimates {
    /// The states' free energies, up to a constant that they share, and then the averages.
    pub values: Vec<f64>,
    /// The covariance of each value with each.
    pub covariance: Vec<Vec<f64>>,
    /// The probability that a sample of each state is put down to each state of the solution.
    pub overlap: Vec<Vec<f64>>,
    /// 1/Σ_n W_n² of each state, which does not allow for correlation.
    pub effective_samples: Vec<f64>,
    /// The blocks of time whose scatter gave the covariance; none if it is that of independent samples.
    pub blocks: Option<usize>,
    /// Reasons to distrust them, beside the solution's.
    pub doubts: Vec<Doubt>,
}

impl Solution {
    /// Estimates the `estimands`. The `potentials` are those that were solved.
    pub fn estimate(
        &self,
        potentials: &dyn Matrix,
        estimands: &Estimands<'_>,
    ) -> Result<Estimates, Error> {
        let targets =
            Targets::new(self.mixture(potentials)?, estimands.checked(potentials.samples())?);
        let values = targets.values()?;
        let stretches = match estimands.uncertainty {
            Uncertainty::None => return Ok(Estimates { values, ..Estimates::default() }),
            Uncertainty::Independent => None,
            Uncertainty::Correlated(origins) | Uncertainty::Tested(origins) => {
                Some(Stretches::new(self, origins)?)
            }
        };
        let (sampled, quantities, states) =
            (self.sampled.len(), values.len(), estimands.states.rows());
        let (labels, times) = (sampled + quantities, stretches.as_ref().map_or(0, Stretches::rows));
        let empty = || (DMatrix::zeros(labels, quantities), DMatrix::zeros(times, labels));
        let parts = walk(
            potentials,
            estimands.stop,
            (labels * (quantities + times), empty),
            |samples, memberships: &mut Memberships, (products, by_time)| {
                let first = targets.pulls(samples.clone(), &values, memberships)?;
                memberships.tile.add_products(first, sampled, products);
                stretches.iter().for_each(|own| own.add(samples.start, &memberships.tile, by_time));
                Ok(())
            },
        )?;
        let (products, by_time) =
            parts.into_iter().fold(empty(), |all, own| (all.0 + own.0, all.1 + own.1));

        // The pulls on a free energy add up to −1, and those on an average to 0.
        let totals =
            DVector::from_fn(quantities, |at, _| -f64::from(at < states && values[at].is_finite()));
        let means = totals.transpose() / self.counts.sum();
        let couplings = products.rows(0, sampled) - &self.counts * &means;
        let responses = laplacian::solve(&self.ties, &self.counts, LEAST_DAMPING, &couplings);
        let mut covariance =
            products.rows(sampled, quantities) - totals * means + couplings.tr_mul(&responses);
        let (mut blocks, mut time_doubt) = (None, None);
        if let Some(stretches) = stretches {
            let sums = stretches.centred(&by_time);
            let matrix = sums.columns(sampled, quantities) + sums.columns(0, sampled) * responses;
            let influences = Influences { matrix, free_energies: states };
            let is_tested = matches!(estimands.uncertainty, Uncertainty::Tested(_));
            if is_tested && !stretches.are_in_order(self, &by_time) {
                time_doubt = influences.have_memory().then_some(Doubt::UnknownOrigins);
            } else if !is_tested || influences.have_memory() || influences.exceed(&covariance) {
                let (own, count, is_long_enough) = influences.covariance();
                (covariance, blocks) = (own, Some(count));
                time_doubt = (!is_long_enough).then_some(Doubt::TooShort);
            }
        }
        let known = |row: usize, column: usize| {
            let has_values = (values[row] + values[column]).is_finite();
            if has_values { covariance[(row, column)] } else { f64::NAN }
        };
        let row_of = |row: usize| (0..quantities).map(|column| known(row, column)).collect();
        let covariance = (0..quantities).map(row_of).collect();

        let overlap_of = |state: usize| {
            let probability = |other: usize| {
                self.sampled.binary_search(&other).map_or(0.0, |at| products[(at, state)].abs())
            };
            (0..potentials.rows()).map(probability).collect()
        };
        let effective = |state: usize| {
            if values[state].is_finite() { products[(sampled + state, state)].recip() } else { 0.0 }
        };
        let effective_samples = Vec::from_iter((0..states).map(effective));
        // A sampled state has at least its own samples.
        let enough = ENOUGH_EFFECTIVE.min(ENOUGH_FRACTION * self.counts.sum());
        let enough = enough.min(0.99 * self.counts.min());
        let poor = Vec::from_iter((0..states).filter(|&state| effective_samples[state] < enough));
        let mut doubts = Vec::from_iter((!poor.is_empty()).then_some(Doubt::UncoveredStates(poor)));
        doubts.extend(time_doubt);
        let overlap = (0..states).map(overlap_of).collect();
        Ok(Estimates { values, covariance, overlap, effective_samples, blocks, doubts })
    }
}
