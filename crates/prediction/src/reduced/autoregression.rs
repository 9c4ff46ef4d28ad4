//! The long-time behaviour of a vector series, from many short stretches of it.
//!
//! Every kernel's rungs look the same in reverse, so their autocovariance is the covariance less
//! half the mean squared change. Short stretches give those changes precisely. A vector
//! autoregression then gives the slow decay, which no stretch is long enough to show.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use crate::linear::vector::dot;

/// The number of earlier vectors that foretell the next.
pub(crate) const ORDER: usize = 4;
/// It is added to each variance, so that components may depend on each other.
const RIDGE: f64 = 1e-6;

/// The sums of products of vectors whose mean is 0, and then of their changes over each lag.
#[derive(Clone)]
pub(crate) struct Products([(DMatrix<f64>, f64); ORDER + 1]);

impl Products {
    pub(crate) fn new(components: usize) -> Self {
        Self(std::array::from_fn(|_| (DMatrix::zeros(components, components), 0.0)))
    }

    /// Adds a stretch, which has a row for each time.
    pub(crate) fn add(&mut self, stretch: &DMatrix<f64>) {
        for (lag, (sums, count)) in self.0.iter_mut().enumerate() {
            let rows = stretch.nrows() - lag;
            let terms = match lag {
                0 => stretch.clone(),
                _ => stretch.rows(lag, rows) - stretch.rows(0, rows),
            };
            let columns = Vec::from_iter(terms.as_slice().chunks(rows));
            for (i, j) in (0..columns.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                sums[(i, j)] += dot(columns[i], columns[j]);
                sums[(j, i)] = sums[(i, j)];
            }
            *count += rows as f64;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        for (own, more) in self.0.iter_mut().zip(&other.0) {
            own.0 += &more.0;
            own.1 += more.1;
        }
    }

    /// The autoregression of these `components` alone, which it counts from 0.
    pub(crate) fn fit(&self, components: Range<usize>) -> Option<Autoregression> {
        let (first, width) = (components.start, components.len());
        let (size, past) = ((ORDER + 1) * width, ORDER * width);
        let covariance = |row: usize, column: usize| {
            let mean = |lag: usize| {
                self.0[lag].0[(first + row % width, first + column % width)] / self.0[lag].1
            };
            match (row / width).abs_diff(column / width) {
                0 => mean(0) + if row == column { RIDGE } else { 0.0 },
                lag => mean(0) - 0.5 * mean(lag),
            }
        };
        let moments = DMatrix::from_fn(size, size, covariance);
        let history = moments.view((0, 0), (past, past)).into_owned();
        let crossed = moments.view((0, past), (past, width));
        let coefficients = history.clone().lu().solve(&crossed)?.transpose();
        let noise = moments.view((past, past), (width, width)) - &coefficients * crossed;
        Some(Autoregression { coefficients, noise, history })
    }
}

pub(crate) struct Autoregression {
    /// They take the last `ORDER` vectors, oldest first, to the mean of the next.
    coefficients: DMatrix<f64>,
    noise: DMatrix<f64>,
    /// The covariance of those vectors.
    history: DMatrix<f64>,
}

impl Autoregression {
    /// The sum of a component's autocovariances over all lags, positive and negative.
    pub(crate) fn asymptotic_variance(&self, component: usize) -> Option<f64> {
        let width = self.noise.nrows();
        let lags = (0..ORDER).map(|lag| self.coefficients.columns(lag * width, width));
        let restoring = lags.fold(DMatrix::identity(width, width), |rest, own| rest - own);
        let unit = DVector::from_fn(width, |index, _| f64::from(index == component));
        let response = restoring.transpose().lu().solve(&unit)?;
        Some(response.dot(&(&self.noise * &response)))
    }

    /// A component's autocovariance at the lags 0, 1, 2 and so on.
    pub(crate) fn autocovariances(&self, component: usize) -> impl Iterator<Item = f64> {
        let ((width, past), rows) = (self.coefficients.shape(), self.coefficients.transpose());
        let mut window = Vec::from(self.history.column(component).as_slice());
        std::iter::repeat_with(move || {
            let oldest = window[component];
            for row in rows.as_slice().chunks(past) {
                window.push(dot(row, &window[..past]));
            }
            window.drain(..width);
            oldest
        })
    }
}
