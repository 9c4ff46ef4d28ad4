//! The rows of a tile that are not all zero, and their products.

use nalgebra::DMatrix;
use ndarray::{ArrayView2, s};

#[derive(Default)]
pub(super) struct Tile {
    width: usize,
    /// The number of each row that is kept.
    labels: Vec<usize>,
    values: Vec<f64>,
}

impl Tile {
    pub(super) fn clear(&mut self, width: usize) {
        self.width = width;
        self.labels.clear();
        self.values.clear();
    }

    pub(super) fn push(&mut self, label: usize, values: impl IntoIterator<Item = f64>) {
        self.labels.push(label);
        self.values.extend(values);
    }

    pub(super) fn len(&self) -> usize {
        self.labels.len()
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        self.labels.iter().copied().zip(self.values.chunks_exact(self.width))
    }

    pub(super) fn rows_mut(&mut self) -> impl Iterator<Item = &mut [f64]> {
        self.values.chunks_exact_mut(self.width)
    }

    /// Adds the scalar product of each row with each row from `first` on to `sums`, at their labels.
    ///
    /// A label of the second kind is counted from `offset`.
    pub(super) fn add_products(&self, first: usize, offset: usize, sums: &mut DMatrix<f64>) {
        let all = ArrayView2::from_shape((self.len(), self.width), &self.values)
            .expect("the rows are whole");
        let products = all.slice(s![first.., ..]).dot(&all.t());
        for (products, &right) in products.rows().into_iter().zip(&self.labels[first..]) {
            for (product, &left) in products.iter().zip(&self.labels) {
                sums[(left, right - offset)] += product;
            }
        }
    }
}

/// The sum of `values`, in eight lanes so that it is quick.
pub(super) fn sum(values: &[f64]) -> f64 {
    let ((chunks, rest), mut lanes) = (values.as_chunks::<8>(), [0.0; 8]);
    for chunk in chunks {
        lanes.iter_mut().zip(chunk).for_each(|(lane, value)| *lane += value);
    }
    lanes.iter().chain(rest).sum()
}
