//! NumPy's matrices, read where they lie.

use ladderlift_reweighting::multistate::Matrix;
use numpy::PyReadonlyArray2;
use numpy::ndarray::{ArrayView2, s};
use pyo3::prelude::*;

/// A matrix in either precision, and with any strides.
#[derive(FromPyObject)]
pub(crate) enum Floats<'py> {
    Double(PyReadonlyArray2<'py, f64>),
    Single(PyReadonlyArray2<'py, f32>),
}

impl Floats<'_> {
    pub(crate) fn matrix(&self) -> Box<dyn Matrix + '_> {
        match self {
            Self::Double(array) => Box::new(View(array.as_array())),
            Self::Single(array) => Box::new(View(array.as_array())),
        }
    }
}

struct View<'a, T>(ArrayView2<'a, T>);

impl<T: Copy + Into<f64> + Sync> Matrix for View<'_, T> {
    fn rows(&self) -> usize {
        self.0.nrows()
    }

    fn samples(&self) -> usize {
        self.0.ncols()
    }

    fn read(&self, row: usize, first: usize, values: &mut [f64]) {
        if let [only] = values {
            *only = self.0[(row, first)].into();
            return;
        }
        let own = self.0.slice(s![row, first..first + values.len()]);
        match own.as_slice() {
            Some(own) => values.iter_mut().zip(own).for_each(|(value, &own)| *value = own.into()),
            None => values.iter_mut().enumerate().for_each(|(at, value)| *value = own[at].into()),
        }
    }
}
