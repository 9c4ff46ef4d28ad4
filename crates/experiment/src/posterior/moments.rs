//! The mean and the covariance of some points.

use nalgebra::{DMatrix, DVector};

use super::student::Student;
use super::walker::Walker;

/// A point, and how often it occurs. A rejected move repeats one.
#[derive(Clone, Copy)]
pub(super) struct Counted<'a> {
    pub(super) walker: &'a Walker,
    pub(super) count: f64,
}

pub(super) struct Moments {
    pub(super) count: f64,
    distinct: f64,
    mean: DVector<f64>,
    /// Σ (x − mean)(x − mean)ᵀ.
    scatter: DMatrix<f64>,
}

impl Moments {
    pub(super) fn of<'a>(
        points: impl Iterator<Item = &'a Counted<'a>> + Clone,
        dimensions: usize,
    ) -> Self {
        let (mut count, mut distinct, mut mean) = (0.0, 0.0, vec![0.0; dimensions]);
        for own in points.clone() {
            (count, distinct) = (count + own.count, distinct + 1.0);
            let share = own.count / count;
            for (mean, x) in mean.iter_mut().zip(&own.walker.point) {
                *mean += share * (x - *mean);
            }
        }
        let (mut scatter, mut offset) = (vec![0.0; dimensions * dimensions], mean.clone());
        for own in points {
            for ((offset, x), mean) in offset.iter_mut().zip(&own.walker.point).zip(&mean) {
                *offset = x - mean;
            }
            for (axis, column) in scatter.chunks_exact_mut(dimensions).enumerate() {
                let factor = own.count * offset[axis];
                for (sum, x) in column[axis..].iter_mut().zip(&offset[axis..]) {
                    *sum += factor * x;
                }
            }
        }
        let mut scatter = DMatrix::from_vec(dimensions, dimensions, scatter);
        scatter.fill_upper_triangle_with_lower_triangle();
        Self { count, distinct, mean: mean.into(), scatter }
    }

    fn dimensions(&self) -> f64 {
        self.mean.len() as f64
    }

    fn scatter_about(&self, centre: &DVector<f64>) -> DMatrix<f64> {
        let offset = &self.mean - centre;
        &self.scatter + self.count * &offset * offset.transpose()
    }

    pub(super) fn pooled(&self, other: &Self) -> Self {
        let (count, distinct) = (self.count + other.count, self.distinct + other.distinct);
        let mean = (self.count * &self.mean + other.count * &other.mean) / count;
        let scatter = self.scatter_about(&mean) + other.scatter_about(&mean);
        Self { count, distinct, mean, scatter }
    }

    /// Too few points to span all directions well give only the variances.
    fn trimmed(&self, mut covariance: DMatrix<f64>) -> DMatrix<f64> {
        if self.distinct < 4.0 * self.dimensions() {
            return DMatrix::from_diagonal(&covariance.diagonal());
        }
        covariance.set_diagonal(&(covariance.diagonal() * (1.0 + 1e-12)));
        covariance
    }

    /// It is widened by what a fit to so few points misses.
    pub(super) fn student(&self) -> Option<Student> {
        let widening = 1.0 + 2.0 / self.distinct;
        Student::new(&self.mean, self.trimmed(&self.scatter * (widening / self.count)))
    }

    /// The log-likelihood of the `other` points under the normal distribution of these.
    ///
    /// Two points' worth of the covariance of `all` keeps one unlucky fit from outweighing the rest.
    pub(super) fn predicts(&self, other: &Self, all: &Self) -> Option<f64> {
        let borrowed = 2.0 / (self.distinct + 2.0);
        let covariance =
            &self.scatter * ((1.0 - borrowed) / self.count) + &all.scatter * (borrowed / all.count);
        let factor = all.trimmed(covariance).cholesky()?;
        let log_volume: f64 = factor.l_dirty().diagonal().iter().map(|&own| libm::log(own)).sum();
        let distances = factor.solve(&other.scatter_about(&self.mean)).trace();
        Some(-other.count * log_volume - 0.5 * distances).filter(|score| score.is_finite())
    }

    /// The direction in which the coordinates, each in its own unit, spread the most.
    pub(super) fn principal_axis(&self) -> Vec<f64> {
        let variances = self.scatter.diagonal();
        let turn =
            |axis: DVector<f64>, _| (&self.scatter * axis).component_div(&variances).normalize();
        (0..8).fold(variances.map(|own| own.sqrt().recip()), turn).as_slice().into()
    }
}
