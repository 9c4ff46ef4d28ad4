//! Student's t distribution in many dimensions. Its heavy tails keep a chain from sticking far out.

use ladderlift_tempering::Generator;
use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::{ChiSquared, StandardNormal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Student {
    pub(super) centre: Vec<f64>,
    /// The lower Cholesky factor L of the scale matrix, column after column.
    factor: Vec<f64>,
    /// L⁻¹, row after row.
    whitening: Vec<f64>,
    /// ln det L.
    pub(super) log_volume: f64,
}

impl Student {
    /// It is `None` unless the `covariance` is positive definite.
    pub(super) fn new(mean: &DVector<f64>, covariance: DMatrix<f64>) -> Option<Self> {
        let factor = covariance.cholesky()?.unpack();
        let log_volume: f64 = factor.diagonal().iter().map(|&width| libm::log(width)).sum();
        let inverse = factor.solve_lower_triangular(&DMatrix::identity(mean.len(), mean.len()))?;
        log_volume.is_finite().then(|| Self {
            centre: mean.as_slice().into(),
            factor: factor.as_slice().into(),
            whitening: inverse.transpose().as_slice().into(),
            log_volume,
        })
    }

    pub(super) fn widened(&self, by: f64) -> Self {
        Self {
            centre: self.centre.clone(),
            factor: self.factor.iter().map(|entry| by * entry).collect(),
            whitening: self.whitening.iter().map(|entry| entry / by).collect(),
            log_volume: self.log_volume + self.dimensions() * libm::log(by),
        }
    }

    fn dimensions(&self) -> f64 {
        self.centre.len() as f64
    }

    /// ν is about 2d + 4, so that a normal target accepts most draws in any number of them.
    fn freedom(&self) -> f64 {
        f64::from(2 * self.power()) - self.dimensions()
    }

    /// (ν + d)/2. The density is the kernel to this power, over det L.
    pub(super) fn power(&self) -> i32 {
        (3 * self.centre.len()).div_ceil(2) as i32 + 2
    }

    /// |L⁻¹(x − centre)|².
    #[inline]
    pub(super) fn squared_distance(&self, point: &[f64]) -> f64 {
        let whitened = |axis: usize| {
            let terms =
                self.whitening[axis * point.len()..][..=axis].iter().zip(point).zip(&self.centre);
            terms.map(|((entry, x), centre)| entry * (x - centre)).sum::<f64>()
        };
        (0..point.len()).map(|axis| whitened(axis).powi(2)).sum()
    }

    /// 1/(1 + distance²/ν).
    #[inline]
    pub(super) fn kernel(&self, point: &[f64]) -> f64 {
        self.freedom() / (self.freedom() + self.squared_distance(point))
    }

    /// Adds `size` · Lξ to the `point`, for a standard normal ξ.
    pub(super) fn shake(&self, point: &mut [f64], size: f64, rng: &mut Generator) {
        for (axis, column) in self.factor.chunks_exact(self.centre.len()).enumerate() {
            let kick = size * rng.sample::<f64, _>(StandardNormal);
            point[axis..].iter_mut().zip(&column[axis..]).for_each(|(x, entry)| *x += kick * entry);
        }
    }

    /// Replaces the `point` by an independent draw.
    pub(super) fn draw(&self, point: &mut [f64], rng: &mut Generator) {
        point.copy_from_slice(&self.centre);
        self.shake(point, (self.freedom() / chi_squared(self.freedom(), rng)).sqrt(), rng);
    }

    /// A Crank–Nicolson step of a `size` up to 1, which is reversible for this distribution.
    pub(super) fn step(&self, point: &mut [f64], size: f64, rng: &mut Generator) {
        let spread = self.freedom() + self.squared_distance(point);
        let variance = spread / chi_squared(self.freedom() + self.dimensions(), rng);
        let kept = (1.0 - size * size).sqrt();
        for (x, centre) in point.iter_mut().zip(&self.centre) {
            *x = centre + kept * (*x - centre);
        }
        self.shake(point, size * variance.sqrt(), rng);
    }
}

fn chi_squared(freedom: f64, rng: &mut Generator) -> f64 {
    rng.sample(ChiSquared::new(freedom).expect("the degrees of freedom are positive"))
}
