//! How probable each memory is, given a pilot: the most probable one, and draws around it.

use ladderlift_tempering::Generator;
use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::memory::filter::{Innovation, innovations};
use crate::memory::model::Memory;
use crate::memory::scores::{Row, Scores};

/// The prior lets a parameter lie about so far from its first guess,
const SPREAD: f64 = 1.5;
/// and so far from that of the next knot. It matters only where a pilot says little.
const ROUGHNESS: f64 = 0.35;
const DIFFERENCE: f64 = 1e-6;
const MOST_ITERATIONS: usize = 60;
/// A gain in ln(probability) below this is a small part of a standard error.
const CONVERGED: f64 = 0.02;
/// The share of a draw that is new in each proposal.
const RENEWED: f64 = 0.3;

pub(crate) struct Posterior<'a> {
    scores: &'a Scores,
    /// The centre of the prior.
    guess: Memory,
    /// The inverse of its covariance.
    stiffness: DMatrix<f64>,
}

impl<'a> Posterior<'a> {
    pub(crate) fn new(scores: &'a Scores, guess: Memory) -> Self {
        let (size, next) = (guess.values.len(), guess.per_knot());
        let to_next_knot =
            |row: usize, column: usize| f64::from(column == row + next) - f64::from(column == row);
        let steps = DMatrix::from_fn(size - next, size, to_next_knot) / ROUGHNESS;
        let own = DMatrix::identity(size, size) / (SPREAD.powi(2) * guess.knots.len() as f64);
        Self { scores, stiffness: own + steps.tr_mul(&steps), guess }
    }

    /// −ln of the probability, up to a constant.
    pub(crate) fn cost(&self, memory: &Memory) -> f64 {
        let offset = &memory.values - &self.guess.values;
        misfit(self.scores, memory) + 0.5 * offset.dot(&(&self.stiffness * &offset))
    }

    /// The cost's gradient, and Fisher's estimate of its second derivatives.
    fn slopes(&self, memory: &Memory) -> (DVector<f64>, DMatrix<f64>) {
        let (scores, size) = (self.scores, memory.values.len());
        let nudged = |index| {
            let mut values = memory.values.clone();
            values[index] += DIFFERENCE;
            memory.with(values).on(&scores.betas)
        };
        let (own, others) = (memory.on(&scores.betas), Vec::from_iter((0..size).map(nudged)));
        let of_piece = |rows: &Vec<Row>| {
            let base = innovations(rows, &own, scores.has_kinetic);
            // Each innovation gives two residuals of unit variance: of its value and of its square.
            let residuals = base.iter().flat_map(|own| {
                let standard = own.value / own.variance.sqrt();
                [standard, (1.0 - standard * standard) / 2f64.sqrt()]
            });
            let residuals = DVector::from_iterator(2 * base.len(), residuals);
            let scales = Vec::from_iter(base.iter().map(|own| {
                [own.variance.sqrt(), own.variance * 2f64.sqrt()].map(|by| 1.0 / (by * DIFFERENCE))
            }));
            let mut changes = Vec::with_capacity(size * residuals.len());
            for rungs in &others {
                let other = innovations(rows, rungs, scores.has_kinetic);
                for ((new, old), scale) in other.iter().zip(&base).zip(&scales) {
                    changes.push((new.value - old.value) * scale[0]);
                    changes.push((new.variance - old.variance) * scale[1]);
                }
            }
            let changes = DMatrix::from_vec(residuals.len(), size, changes);
            (changes.tr_mul(&residuals), changes.tr_mul(&changes))
        };
        let prior = &self.stiffness * (&memory.values - &self.guess.values);
        let pieces: Vec<_> = scores.pieces.par_iter().map(of_piece).collect();
        pieces.into_iter().fold((prior, self.stiffness.clone()), |sum, own| {
            (sum.0 + own.0 * scores.weight, sum.1 + own.1 * scores.weight)
        })
    }

    /// The most probable memory near `start`, by Levenberg's method, and the curvature there.
    pub(crate) fn peak(&self, start: Memory) -> (Memory, DMatrix<f64>) {
        let (mut cost, mut best, mut damping) = (self.cost(&start), start, 1.0);
        for _ in 0..MOST_ITERATIONS {
            let (gradient, curvature) = self.slopes(&best);
            let mut try_a_step = |_| {
                let damped =
                    &curvature + DMatrix::identity(gradient.len(), gradient.len()) * damping;
                let next = best.with(&best.values - damped.cholesky()?.solve(&gradient));
                let own = self.cost(&next);
                damping *= if own < cost { 0.25 } else { 6.0 };
                (own < cost).then_some((next, own))
            };
            let Some((next, own)) = (0..12).find_map(&mut try_a_step) else { break };
            let gain = cost - own;
            (best, cost) = (next, own);
            if gain < CONVERGED {
                break;
            }
        }
        let curvature = self.slopes(&best).1;
        (best, curvature)
    }

    /// Metropolis draws, whose proposals would all be taken if the law were normal with this `curvature`.
    ///
    /// It is far from normal in a mode that the pilot hardly shows.
    pub(crate) fn draws(
        &self,
        peak: &Memory,
        curvature: DMatrix<f64>,
        count: usize,
    ) -> Vec<Memory> {
        let (size, mut rng) = (peak.values.len(), Generator::seed_from_u64(0));
        let root = curvature.cholesky().map(|factor| factor.l());
        let at = |normal: &DVector<f64>| {
            let offset = root.as_ref().and_then(|root| root.tr_solve_lower_triangular(normal));
            let memory = peak.with(&peak.values + offset.unwrap_or(DVector::zeros(size)));
            (self.cost(&memory) - 0.5 * normal.norm_squared(), memory)
        };
        let mut normal = DVector::zeros(size);
        let (mut current, mut renewed) = (at(&normal), RENEWED);
        let mut draw = |step: usize| {
            let fresh = DVector::from_fn(size, |_, _| rng.sample::<f64, _>(StandardNormal));
            let proposal = &normal * (1.0 - renewed).sqrt() + fresh * renewed.sqrt();
            let next = at(&proposal);
            let taken = rng.random::<f64>() < libm::exp(current.0 - next.0);
            if taken {
                (normal, current) = (proposal, next);
            }
            // During the burn-in, aim at taking a third of the proposals.
            if step < count / 4 {
                renewed = (renewed * if taken { 1.21 } else { 1.0 / 1.1 }).min(1.0);
            }
            current.1.clone()
        };
        (0..count + count / 4).map(&mut draw).skip(count / 4).collect()
    }
}

/// −ln of the likelihood, up to a constant.
pub(crate) fn misfit(scores: &Scores, memory: &Memory) -> f64 {
    let rungs = memory.on(&scores.betas);
    let of_piece = |rows: &Vec<Row>| -> f64 {
        innovations(rows, &rungs, scores.has_kinetic).into_iter().map(Innovation::cost).sum()
    };
    // The sum is taken in order, so that threads do not change its rounding.
    scores.weight * scores.pieces.par_iter().map(of_piece).collect::<Vec<_>>().iter().sum::<f64>()
}
