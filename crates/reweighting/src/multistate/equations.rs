//! MBAR's equations on a whole matrix, as Newton's method sees them.

use nalgebra::{DMatrix, DVector};

use super::laplacian::{self, LEAST_DAMPING};
use super::matrix::Matrix;
use super::mixture::{Memberships, StateMixture};
use super::tile::sum;
use super::walk::{Stop, walk};
use crate::Error;
use crate::newton::Iterate;

/// The equations hold if each state's expected count is within the first share of its actual one.
/// Rounding may loosen that to the second.
const TOLERANCE: [f64; 2] = [1e-10, 1e-4];
/// The relative rounding error allowed in each term.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy)]
pub(super) struct Equations<'a> {
    pub(super) potentials: &'a dyn Matrix,
    /// The rows of the states that have samples, and their N_k.
    pub(super) sampled: &'a [usize],
    pub(super) counts: &'a DVector<f64>,
    pub(super) stop: Stop<'a>,
}

/// The sums of one pass over the matrix, at one choice of the ln N_k + f_k.
pub(super) struct Pass<'a> {
    equations: Equations<'a>,
    pub(super) log_weights: DVector<f64>,
    /// Σ_n p_kn p_ln.
    pub(super) ties: DMatrix<f64>,
    /// N_k − Σ_n p_kn.
    surplus: DVector<f64>,
    /// Φ.
    pub(super) objective: f64,
    /// The size of a typical exponent, which limits every precision.
    magnitude: f64,
}

impl<'a> Equations<'a> {
    pub(super) fn at(self, log_weights: DVector<f64>) -> Result<Pass<'a>, Error> {
        let Self { potentials, sampled, counts, stop } = self;
        let mixture = StateMixture { potentials, sampled, log_weights: log_weights.as_slice() };
        let states = counts.len();
        let empty = || (DMatrix::zeros(states, states), DVector::zeros(states), 0.0, 0.0);
        let parts = walk(
            potentials,
            stop,
            (states * states, empty),
            |samples, memberships: &mut Memberships, (ties, totals, logs, sizes)| {
                mixture.assign(samples, memberships);
                memberships.tile.add_products(0, 0, ties);
                memberships.tile.rows().for_each(|(state, row)| totals[state] += sum(row));
                *logs += sum(&memberships.log_denominators);
                *sizes += memberships.log_denominators.iter().map(|own| own.abs()).sum::<f64>();
                Ok(())
            },
        )?;
        let (ties, totals, logs, sizes) =
            parts.into_iter().fold(empty(), |a, b| (a.0 + b.0, a.1 + b.1, a.2 + b.2, a.3 + b.3));
        let objective = logs - counts.dot(&log_weights);
        let magnitude = 1.0 + sizes / counts.sum() + log_weights.amax();
        let surplus = counts - totals;
        Ok(Pass { equations: self, log_weights, ties, surplus, objective, magnitude })
    }
}

impl Pass<'_> {
    fn damped_step(&self, damping: f64) -> DVector<f64> {
        let surplus = DMatrix::from_column_slice(self.surplus.len(), 1, self.surplus.as_slice());
        laplacian::solve(&self.ties, self.equations.counts, damping, &surplus).column(0).into()
    }
}

impl Iterate for Pass<'_> {
    fn residual(&self) -> Option<f64> {
        let residual = self.surplus.component_div(self.equations.counts).amax();
        let is_met = self.objective.is_finite()
            && residual <= (ROUNDING * self.magnitude).clamp(TOLERANCE[0], TOLERANCE[1]);
        (!is_met).then_some(residual)
    }

    fn newton_step(&self) -> (Vec<f64>, f64) {
        let step = self.damped_step(LEAST_DAMPING);
        (step.as_slice().into(), step.amax())
    }

    /// A step is shortened by damping, to at most residual/damping. Scaling it would let one state
    /// that overlaps no other hold all the rest still.
    fn after(&self, step: &[f64], fraction: f64) -> Result<Self, Error> {
        let mut step = DVector::from_column_slice(step);
        if fraction < 1.0 {
            let damping = self.residual().unwrap_or(0.0) / (fraction * step.amax());
            step = self.damped_step(damping.max(LEAST_DAMPING));
        }
        self.equations.at(&self.log_weights + step)
    }

    fn is_no_worse_than(&self, other: &Self) -> bool {
        self.objective <= other.objective + ROUNDING * other.magnitude * self.equations.counts.sum()
    }
}
