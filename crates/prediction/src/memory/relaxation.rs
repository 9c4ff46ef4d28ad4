//! What the steps between two rung moves do to the energy, at one temperature.

use nalgebra::{Matrix2, Matrix2x3, Matrix3, SVector, Vector2, Vector3};

/// The logarithms of two modes' times, then their loadings on z, then the hidden numbers' loadings
/// on the kinetic energy. Any values give a valid relaxation.
pub(crate) type Parameters = SVector<f64, 6>;
/// Without a kinetic energy, only so many of the parameters count.
pub(crate) const POTENTIAL_PARAMETERS: usize = 4;

/// The state is z and two hidden numbers, which are independent and standard normal in equilibrium.
///
/// z has the autocorrelation C(t) = Σ w²·exp(−t/time) over two modes; the rest of it is new each time.
pub(crate) struct Relaxation {
    times: Vector2<f64>,
    /// w² of each mode.
    shares: Vector2<f64>,
    /// The next state has the mean `transition · state`, and the covariance 1 − `transition`².
    pub(crate) transition: Matrix3<f64>,
    /// The standardised kinetic energy is `kinetic · state`, and noise. It is independent of z.
    pub(crate) kinetic: Vector3<f64>,
}

/// Maps the plane into the unit disc.
fn loadings(first: f64, second: f64) -> Vector2<f64> {
    let free = Vector2::new(first, second).map(|value| libm::sinh(value.clamp(-6.0, 6.0)));
    free / (1.0 + free.norm_squared()).sqrt()
}

impl Relaxation {
    pub(crate) fn new(parameters: &Parameters) -> Self {
        let times = parameters.xy().map(|log| libm::exp(log.clamp(-4.0, 12.0)));
        let w = loadings(parameters[2], parameters[3]);
        // The modes are w·z + √(1 − wwᵀ)·hidden.
        let shrinking = 1.0 / (1.0 + (1.0 - w.norm_squared()).sqrt());
        let root = Matrix2::identity() - w * w.transpose() * shrinking;
        let modes = Matrix2x3::from_columns(&[w, root.column(0).into(), root.column(1).into()]);
        let decay = Matrix2::from_diagonal(&times.map(|time| libm::exp(-1.0 / time)));
        Self {
            times,
            shares: w.component_mul(&w),
            transition: modes.transpose() * decay * modes,
            kinetic: loadings(parameters[4], parameters[5]).insert_row(0, 0.0),
        }
    }

    /// Each mode's part of τ − 1, where τ is that of z at a fixed temperature.
    fn excesses(&self) -> Vector2<f64> {
        self.shares.zip_map(&self.times, |share, time| 2.0 * share / libm::expm1(1.0 / time))
    }

    pub(crate) fn tau(&self) -> f64 {
        1.0 + self.excesses().sum()
    }

    /// The modes' times, weighted by their parts of τ.
    pub(crate) fn duration(&self) -> f64 {
        self.excesses().dot(&self.times) / self.tau()
    }

    /// The standard deviation of the part of the kinetic energy that is new each time.
    pub(crate) fn kinetic_noise(&self) -> f64 {
        (1.0 - self.kinetic.norm_squared()).sqrt()
    }
}
