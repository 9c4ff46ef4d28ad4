//! Kalman's filter: how far each row of a pilot lies from what the rows before it foretell.

use nalgebra::{Matrix3, Vector3};

use crate::memory::relaxation::Relaxation;
use crate::memory::scores::Row;

/// What was not foretold of one number, and the variance that the model gives to that.
#[derive(Clone, Copy)]
pub(crate) struct Innovation {
    pub(crate) value: f64,
    pub(crate) variance: f64,
}

impl Innovation {
    /// −ln of its density, up to a constant.
    pub(crate) fn cost(self) -> f64 {
        0.5 * (self.value.powi(2) / self.variance + libm::log(self.variance))
    }
}

/// The normal law of the state, given the rows so far.
struct Belief {
    mean: Vector3<f64>,
    covariance: Matrix3<f64>,
}

impl Belief {
    /// Learns that `loadings · state`, with noise of this variance, had this `value`.
    #[inline]
    fn observe(&mut self, loadings: &Vector3<f64>, noise: f64, value: f64) -> Innovation {
        let shared = self.covariance * loadings;
        let variance = loadings.dot(&shared) + noise;
        let (value, gain) = (value - loadings.dot(&self.mean), shared * variance.recip());
        self.mean += gain * value;
        self.covariance -= gain * shared.transpose();
        Innovation { value, variance }
    }
}

/// One innovation for each row's z, each followed by that of its kinetic energy if it `has_kinetic`.
pub(crate) fn innovations(
    rows: &[Row],
    rungs: &[Relaxation],
    has_kinetic: bool,
) -> Vec<Innovation> {
    let mut belief = Belief { mean: Vector3::zeros(), covariance: Matrix3::identity() };
    let mut all = Vec::with_capacity(rows.len() * (1 + usize::from(has_kinetic)));
    for row in rows {
        let Relaxation { transition, kinetic, .. } = &rungs[row.rung];
        if !all.is_empty() {
            belief.mean.x = row.start;
            belief.mean = transition * belief.mean;
            let known = Matrix3::identity() - belief.covariance;
            belief.covariance = Matrix3::identity() - transition * known * transition;
        }
        all.push(belief.observe(&Vector3::x(), 0.0, row.z));
        if has_kinetic {
            all.push(belief.observe(kinetic, 1.0 - kinetic.norm_squared(), row.kinetic));
        }
    }
    all
}
