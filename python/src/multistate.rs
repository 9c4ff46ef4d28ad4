//! MBAR on a matrix that Python keeps.

use ladderlift_reweighting::Doubt;
use ladderlift_reweighting::multistate::{Estimands, Estimates, Solver, Uncertainty};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::arrays::Floats;
use crate::waiting::stoppable;

fn in_words(doubts: &[Doubt]) -> Vec<String> {
    doubts.iter().map(Doubt::to_string).collect()
}

#[derive(IntoPyObject)]
struct Estimated {
    values: Vec<f64>,
    covariance: Vec<Vec<f64>>,
    overlap: Vec<Vec<f64>>,
    effective_samples: Vec<f64>,
    blocks: Option<usize>,
    doubts: Vec<String>,
}

#[pyclass(module = "ladderlift._core", frozen)]
pub(crate) struct Solution(ladderlift_reweighting::multistate::Solution);

#[pymethods]
impl Solution {
    #[new]
    fn new(
        py: Python<'_>,
        potentials: Floats<'_>,
        counts: Vec<usize>,
        start: Vec<f64>,
        iterations: usize,
    ) -> PyResult<Self> {
        let (potentials, start) = (&*potentials.matrix(), &start[..]);
        stoppable(py, "solving MBAR", |stop| {
            Solver { iterations, start, stop: Some(stop) }.solve(potentials, &counts)
        })
        .map(Self)
    }

    #[getter]
    fn converged(&self) -> bool {
        self.0.converged()
    }

    #[getter]
    fn groups(&self) -> Vec<Vec<usize>> {
        self.0.groups()
    }

    #[getter]
    fn doubts(&self) -> Vec<String> {
        in_words(&self.0.doubts())
    }

    fn log_denominators<'py>(
        &self,
        py: Python<'py>,
        potentials: Floats<'_>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let potentials = &*potentials.matrix();
        let logs = stoppable(py, "weighing the samples", |_| self.0.log_denominators(potentials))?;
        Ok(PyArray1::from_vec(py, logs))
    }

    /// The `matrices` are the solved potentials, the states' potentials and the observables.
    fn estimate(
        &self,
        py: Python<'_>,
        matrices: (Floats<'_>, Floats<'_>, Floats<'_>),
        averages: Vec<(usize, usize)>,
        errors: Option<&str>,
        origins: Option<PyReadonlyArray1<'_, usize>>,
    ) -> PyResult<Estimated> {
        let [potentials, states, observables] =
            [&matrices.0, &matrices.1, &matrices.2].map(Floats::matrix);
        let (states, observables, averages) = (&*states, &*observables, &averages[..]);
        let origins = origins.as_ref().map(|own| own.as_slice()).transpose()?;
        let uncertainty = match errors {
            None => Uncertainty::None,
            Some("correlated") => Uncertainty::Correlated(origins),
            Some("tested") => Uncertainty::Tested(origins),
            Some(_) => Uncertainty::Independent,
        };
        let Estimates { values, covariance, overlap, effective_samples, blocks, doubts } =
            stoppable(py, "estimating with MBAR", |stop| {
                let stop = Some(stop);
                self.0.estimate(
                    &*potentials,
                    &Estimands { states, observables, averages, uncertainty, stop },
                )
            })?;
        Ok(Estimated {
            values,
            covariance,
            overlap,
            effective_samples,
            blocks,
            doubts: in_words(&doubts),
        })
    }
}
