//! Minimises the convex Φ = Σ_n ln D_n − Σ_k N_k f_k by Newton's method, damped where a step fails.

use nalgebra::{DMatrix, DVector};

use crate::multistate::error::Error;
use crate::multistate::laplacian;
use crate::multistate::laplacian::LEAST_DAMPING;
use crate::multistate::mixture::{Mixture, Shares};
use crate::multistate::tile::sum;
use crate::multistate::walk::{Stop, walk};

/// On the relative gap between each state's expected and actual count. Rounding may loosen it to the second.
const TOLERANCE: [f64; 2] = [1e-10, 1e-4];
/// The relative rounding error allowed in each term.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A step is at most about the inverse of the damping, so a failed one is cut to this length at once.
const LONGEST_RETRY: f64 = 1e3;

/// The sums of one pass, at one mixture.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub(crate) log_weights: DVector<f64>,
    /// Σ_n p_kn p_ln.
    pub(crate) ties: DMatrix<f64>,
    /// N_k − Σ_n p_kn.
    deficits: DVector<f64>,
    /// Φ.
    pub(crate) objective: f64,
    /// The size of a typical exponent, which limits every precision.
    magnitude: f64,
}

impl Point {
    pub(crate) fn at(
        mixture: Mixture<'_>,
        counts: &DVector<f64>,
        stop: Stop<'_>,
    ) -> Result<Self, Error> {
        let states = counts.len();
        let empty = || (DMatrix::zeros(states, states), DVector::zeros(states), [0.0; 2]);
        let parts = walk(
            mixture.potentials,
            stop,
            (states * states, empty),
            |samples, shares: &mut Shares, (ties, totals, logs)| {
                mixture.share_out(samples, shares);
                shares.tile.add_products(0, 0, ties);
                shares.tile.rows().for_each(|(state, row)| totals[state] += sum(row));
                logs[0] += sum(&shares.log_denominators);
                logs[1] += shares.log_denominators.iter().map(|own| own.abs()).sum::<f64>();
                Ok(())
            },
        )?;
        let (ties, totals, [logs, sizes]) =
            parts.into_iter().fold(empty(), |(ties, totals, logs), own| {
                (ties + own.0, totals + own.1, [logs[0] + own.2[0], logs[1] + own.2[1]])
            });
        let log_weights = DVector::from_column_slice(mixture.log_weights);
        let (objective, magnitude) =
            (logs - counts.dot(&log_weights), 1.0 + sizes / counts.sum() + log_weights.amax());
        Ok(Self { log_weights, ties, deficits: counts - totals, objective, magnitude })
    }

    /// The largest relative gap between a state's expected and actual count, if it is too large.
    pub(crate) fn residual(&self, counts: &DVector<f64>) -> Option<f64> {
        let residual = self.deficits.component_div(counts).amax();
        let is_met = self.objective.is_finite()
            && residual <= (ROUNDING * self.magnitude).clamp(TOLERANCE[0], TOLERANCE[1]);
        (!is_met).then_some(residual)
    }
}

/// The best point that at most so many `iterations` reach from the `start`, and their number.
pub(crate) fn descend(
    start: Mixture<'_>,
    counts: &DVector<f64>,
    iterations: usize,
    stop: Stop<'_>,
) -> Result<(Point, usize), Error> {
    let (mut best, mut damping) = (Point::at(start, counts, stop)?, LEAST_DAMPING);
    for done in 0..iterations {
        if best.residual(counts).is_none() {
            return Ok((best, done));
        }
        let deficits = DMatrix::from_column_slice(counts.len(), 1, best.deficits.as_slice());
        let step = laplacian::solve(&best.ties, counts, damping, &deficits);
        let log_weights = &best.log_weights + step.column(0);
        let trial =
            Point::at(Mixture { log_weights: log_weights.as_slice(), ..start }, counts, stop)?;
        if trial.objective <= best.objective + ROUNDING * best.magnitude * counts.sum() {
            (best, damping) = (trial, LEAST_DAMPING.max(damping / 8.0));
        } else {
            let slope = best.residual(counts).unwrap_or(0.0).min(1.0);
            damping = (8.0 * damping).max(slope / step.amax().min(LONGEST_RETRY));
        }
    }
    Ok((best, iterations))
}
