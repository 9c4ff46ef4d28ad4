//! The long-time behaviour of a vector series, from many short stretches of it.
//!
//! A vector autoregression is fitted forwards and backwards at once, which is right because every
//! kernel's rungs look the same in reverse. The slow decay then rests on the mean squared steps,
//! which short stretches give precisely, and not on seeing it happen.

use nalgebra::{DMatrix, DVector};

/// The number of earlier vectors that foretell the next.
pub(crate) const ORDER: usize = 4;
/// It is added to each variance, so that components may depend on each other.
const RIDGE: f64 = 1e-9;

/// The sums of products over windows of `ORDER + 1` successive vectors, whose mean is 0.
#[derive(Clone)]
pub(crate) struct Products {
    sums: DMatrix<f64>,
    windows: usize,
}

impl Products {
    pub(crate) fn new(components: usize) -> Self {
        let size = (ORDER + 1) * components;
        Self { sums: DMatrix::zeros(size, size), windows: 0 }
    }

    /// Adds a stretch whose vectors lie end to end in `values`.
    pub(crate) fn add(&mut self, values: &[f64]) {
        let size = self.sums.nrows();
        for window in values.windows(size).step_by(size / (ORDER + 1)) {
            for (index, column) in self.sums.as_mut_slice().chunks_exact_mut(size).enumerate() {
                let below = column[index..].iter_mut().zip(&window[index..]);
                below.for_each(|(sum, value)| *sum += value * window[index]);
            }
            self.windows += 1;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self) {
        self.sums += &other.sums;
        self.windows += other.windows;
    }

    pub(crate) fn fit(&self) -> Option<Autoregression> {
        let size = self.sums.nrows();
        let (width, past) = (size / (ORDER + 1), size - size / (ORDER + 1));
        let forwards = |i: usize, j: usize| self.sums[(i.max(j), i.min(j))] / self.windows as f64;
        let reversed = |index: usize| (ORDER - index / width) * width + index % width;
        let both = |i, j| 0.5 * (forwards(i, j) + forwards(reversed(i), reversed(j)));
        let moments = DMatrix::from_fn(size, size, both) + DMatrix::identity(size, size) * RIDGE;
        let history = moments.view((0, 0), (past, past)).into_owned();
        let crossed = moments.view((0, past), (past, width));
        let coefficients = history.clone().cholesky()?.solve(&crossed).transpose();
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
        let (width, past) = self.coefficients.shape();
        let advance = move |window: &DVector<f64>| {
            let next = &self.coefficients * window;
            Some(DVector::from_iterator(past, window.iter().skip(width).chain(&next).copied()))
        };
        let first = self.history.column(component).into_owned();
        std::iter::successors(Some(first), advance).map(move |window| window[component])
    }
}
