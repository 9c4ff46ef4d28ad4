//! A posterior whose densities are Python functions.

use std::cell::{Cell, OnceCell};

use ladderlift_experiment::posterior::{Densities, Posterior, Run, Sampler};
use ladderlift_tempering::Fault;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::waiting::{Progress, refusal};

const BATCHES_BETWEEN_SHOWS: u64 = 16;

/// What the caller asks for. Each function takes the coordinates of many points in one flat array.
#[derive(FromPyObject)]
pub(crate) struct Request {
    log_prior: Py<PyAny>,
    log_likelihood: Py<PyAny>,
    draws: u64,
    calls: Option<u64>,
    error: Option<f64>,
}

struct Functions<'a> {
    request: &'a Request,
    /// What they raised, which the caller gets back as it is.
    raised: OnceCell<PyErr>,
    batches: Cell<u64>,
    calls: Cell<usize>,
    progress: Progress,
}

impl Functions<'_> {
    fn call(&self, function: &Py<PyAny>, points: &[f64]) -> Result<Vec<f64>, Fault> {
        if self.batches.replace(self.batches.get() + 1).is_multiple_of(BATCHES_BETWEEN_SHOWS) {
            self.progress.show(format_args!("sampling: {} calls", self.calls.get()));
        }
        let found = Python::attach(|py| -> PyResult<_> {
            py.check_signals()?;
            let values = function.bind(py).call1((PyArray1::from_slice(py, points),))?;
            Ok(values.extract::<PyReadonlyArray1<'_, f64>>()?.as_array().to_vec())
        });
        found.map_err(|raised| Fault::new(self.raised.get_or_init(|| raised).to_string()))
    }
}

impl Densities for Functions<'_> {
    fn log_prior(&self, points: &[f64]) -> Result<Vec<f64>, Fault> {
        self.call(&self.request.log_prior, points)
    }

    fn log_likelihood(&self, points: &[f64]) -> Result<Vec<f64>, Fault> {
        let values = self.call(&self.request.log_likelihood, points)?;
        self.calls.set(self.calls.get() + values.len());
        Ok(values)
    }
}

/// A run becomes bytes only when it is saved.
#[pyclass(module = "ladderlift._core", name = "Run", frozen)]
pub(crate) struct StoredRun(Run);

#[pymethods]
impl StoredRun {
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Self> {
        let run = ciborium::from_reader(bytes);
        run.map(Self).map_err(|error| refusal(format!("the stored run is damaged: {error}")))
    }

    fn __bytes__(&self) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        ciborium::into_writer(&self.0, &mut bytes).map_err(refusal)?;
        Ok(bytes)
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Sampled<'py> {
    chains: usize,
    draws: Bound<'py, PyArray1<f64>>,
    log_likelihood: Bound<'py, PyArray1<f64>>,
    log_evidence: f64,
    log_evidence_error: f64,
    tau: Vec<f64>,
    betas: Vec<f64>,
    weights: Vec<f64>,
    calls: u64,
    round_trips: u64,
    doubts: Vec<String>,
    run: StoredRun,
}

impl Request {
    /// The `work` stays on this thread, where the user's functions expect to run.
    fn answer<'py>(
        &self,
        py: Python<'py>,
        work: impl FnOnce(Sampler, &dyn Densities) -> Result<(Posterior, Run), Fault> + Send,
    ) -> PyResult<Sampled<'py>> {
        let Self { draws, calls, error, .. } = *self;
        let sampler = Sampler { draws, calls, error, ..Sampler::default() };
        let (found, run) = py.detach(|| {
            let ((raised, batches, calls), progress) = (Default::default(), Progress::new());
            let functions = Functions { request: self, raised, batches, calls, progress };
            work(sampler, &functions)
                .map_err(|error| functions.raised.into_inner().unwrap_or_else(|| refusal(error)))
        })?;
        Ok(Sampled {
            chains: found.draws.len(),
            draws: PyArray1::from_vec(py, found.draws.concat()),
            log_likelihood: PyArray1::from_vec(py, found.log_likelihoods.concat()),
            log_evidence: found.log_evidence,
            log_evidence_error: found.log_evidence_error,
            tau: found.times,
            betas: found.betas,
            weights: found.weights,
            calls: found.calls,
            round_trips: found.round_trips,
            doubts: found.doubts,
            run: StoredRun(run),
        })
    }
}

#[pyfunction]
pub(crate) fn sample(
    py: Python<'_>,
    request: Request,
    start: Vec<Vec<f64>>,
    names: Option<Vec<String>>,
    chains: usize,
    steps: u64,
    seed: u64,
) -> PyResult<Sampled<'_>> {
    request.answer(py, |sampler, densities| {
        Sampler { names, chains, steps, seed, ..sampler }.run(densities, &start)
    })
}

#[pyfunction]
pub(crate) fn extend<'py>(
    py: Python<'py>,
    request: Request,
    run: &StoredRun,
) -> PyResult<Sampled<'py>> {
    let mut run = run.0.clone();
    request.answer(py, |sampler, densities| Ok((sampler.extend(&mut run, densities)?, run)))
}
