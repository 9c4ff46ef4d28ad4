//! Values with their covariance.
//!
//! Let v_n be how sample n moves a value while the mixture is held fixed, and b_k = Σ_n p_kn v_n. With
//! the mixture's own response, the sample moves it by v_n + bᵀH⁻¹p_n. For independent samples the
//! variance is then Σ_n v_n² + bᵀH⁻¹b, once v is centred. That equals Shirts and Chodera's formula.

use nalgebra::{DMatrix, DVector};

use crate::multistate::correlated::{Influences, Stretches};
use crate::multistate::doubt::Doubt;
use crate::multistate::error::Error;
use crate::multistate::laplacian;
use crate::multistate::laplacian::LEAST_DAMPING;
use crate::multistate::matrix::Matrix;
use crate::multistate::mixture::Shares;
use crate::multistate::question::{Errors, Question};
use crate::multistate::solution::Solution;
use crate::multistate::targets::Targets;
use crate::multistate::walk::walk;

/// A state is well covered by so many effective samples, or by this part of all.
const ENOUGH_EFFECTIVE: (f64, f64) = (50.0, 0.1);

/// The answer to a [`Question`]. Without errors, it has only the values.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Estimates {
    /// The states' free energies, up to a constant that they share, and then the averages.
    pub values: Vec<f64>,
    /// The covariance of each value with each.
    pub covariance: Vec<Vec<f64>>,
    /// For each state: the chance that one of its samples is put down to each state of the solution.
    pub overlap: Vec<Vec<f64>>,
    /// 1/Σ_n W_n² of each state, which does not allow for correlation.
    pub effective_samples: Vec<f64>,
    /// The blocks of time whose scatter gave the covariance; none if it is that of independent samples.
    pub blocks: Option<usize>,
    /// Reasons to distrust them, beside the solution's.
    pub doubts: Vec<Doubt>,
}

impl Estimates {
    /// The standard error of the difference between two values; NaN if there is none.
    pub fn error_of_difference(&self, first: usize, second: usize) -> f64 {
        let at = |row: usize, column: usize| {
            self.covariance.get(row).and_then(|row| row.get(column)).map_or(f64::NAN, |own| *own)
        };
        (at(first, first) + at(second, second) - 2.0 * at(first, second)).abs().sqrt()
    }
}

impl Solution {
    /// Answers a `question`. The `potentials` are those that were solved.
    pub fn estimate(
        &self,
        potentials: &dyn Matrix,
        question: &Question<'_>,
    ) -> Result<Estimates, Error> {
        let targets =
            Targets::new(self.mixture(potentials)?, question.checked(potentials.samples())?);
        let values = targets.values()?;
        let stretches = match question.errors {
            Errors::None => return Ok(Estimates { values, ..Estimates::default() }),
            Errors::Independent => None,
            Errors::Correlated(origins) | Errors::Tested(origins) => {
                Some(Stretches::new(self, origins)?)
            }
        };
        let (sampled, quantities, states) =
            (self.sampled.len(), values.len(), question.states.rows());
        let (labels, times) = (sampled + quantities, stretches.as_ref().map_or(0, Stretches::rows));
        let empty = || (DMatrix::zeros(labels, quantities), DMatrix::zeros(times, labels));
        let parts = walk(
            potentials,
            question.stop,
            (labels * (quantities + times), empty),
            |samples, shares: &mut Shares, (products, by_time)| {
                let first = targets.pulls(samples.clone(), &values, shares)?;
                shares.tile.add_products(first, sampled, products);
                stretches.iter().for_each(|own| own.add(samples.start, &shares.tile, by_time));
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
        let responses = laplacian::solve(&self.point.ties, &self.counts, LEAST_DAMPING, &couplings);
        let mut covariance =
            products.rows(sampled, quantities) - totals * means + couplings.tr_mul(&responses);
        let (mut blocks, mut time_doubt) = (None, None);
        if let Some(stretches) = stretches {
            let sums = stretches.centred(&by_time);
            let matrix = sums.columns(sampled, quantities) + sums.columns(0, sampled) * responses;
            let influences = Influences { matrix, free_energies: states };
            let is_tested = matches!(question.errors, Errors::Tested(_));
            if is_tested && !stretches.are_in_order(self, &by_time) {
                time_doubt = influences.have_memory().then_some(Doubt::UnknownOrigins);
            } else if !is_tested || influences.have_memory() || influences.exceed(&covariance) {
                let (own, count, is_long_enough) = influences.covariance();
                (covariance, blocks) = (own, Some(count));
                time_doubt = (!is_long_enough).then_some(Doubt::TooShort);
            }
        }
        let known = |row: usize, column: usize| {
            if (values[row] + values[column]).is_finite() {
                covariance[(row, column)]
            } else {
                f64::NAN
            }
        };
        let covariance = (0..quantities)
            .map(|row| (0..quantities).map(|column| known(row, column)).collect())
            .collect();

        let overlap_of = |state: usize| {
            let chance = |other: usize| {
                self.sampled.binary_search(&other).map_or(0.0, |at| products[(at, state)].abs())
            };
            (0..potentials.rows()).map(chance).collect()
        };
        let effective = |state: usize| {
            if values[state].is_finite() { products[(sampled + state, state)].recip() } else { 0.0 }
        };
        let effective_samples = Vec::from_iter((0..states).map(effective));
        // A sampled state has at least its own samples.
        let enough = ENOUGH_EFFECTIVE
            .0
            .min(ENOUGH_EFFECTIVE.1 * self.counts.sum())
            .min(0.99 * self.counts.min());
        let poor = Vec::from_iter((0..states).filter(|&state| effective_samples[state] < enough));
        let mut doubts =
            Vec::from_iter((!poor.is_empty()).then_some(Doubt::FewEffectiveSamples(poor)));
        doubts.extend(time_doubt);
        let overlap = (0..states).map(overlap_of).collect();
        Ok(Estimates { values, covariance, overlap, effective_samples, blocks, doubts })
    }
}
