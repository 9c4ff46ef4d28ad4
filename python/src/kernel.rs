//! One chain's kernel, with its direction and its random numbers.

use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Conditional, Direction, Generator, Position, Scratch};
use ladderlift_userdata::unknown;
use pyo3::prelude::*;
use rand::SeedableRng;

use crate::waiting::refusal;

pub(crate) fn family(name: &str) -> PyResult<&'static Family> {
    Family::named(name)
        .ok_or_else(|| refusal(unknown("kernel", name, Family::all().iter().map(Family::name))))
}

pub(crate) fn lifting(delta: f64) -> PyResult<Delta> {
    Delta::new(delta).ok_or_else(|| refusal(format!("delta must be from 0 to 1, not {delta}")))
}

#[pyclass(module = "ladderlift._core")]
pub(crate) struct Kernel {
    #[pyo3(get)]
    name: &'static str,
    #[pyo3(get, set)]
    faces_up: bool,
    kernel: Box<dyn ladderlift_tempering::Kernel>,
    rng: Generator,
    scratch: Scratch,
}

#[pymethods]
impl Kernel {
    #[new]
    fn new(name: &str, delta: f64, seed: u64) -> PyResult<Self> {
        let (family, rng) = (family(name)?, Generator::seed_from_u64(seed));
        Ok(Self {
            name: family.name(),
            faces_up: true,
            kernel: family.kernel(lifting(delta)?),
            rng,
            scratch: Scratch::default(),
        })
    }

    fn draw(&mut self, logs: Vec<f64>, rung: i64) -> PyResult<usize> {
        if let Some(at) = logs.iter().position(|log| log.is_nan() || *log == f64::INFINITY) {
            return Err(refusal(format!("log_probabilities[{at}] is {}", logs[at])));
        }
        let own = usize::try_from(rung).ok().filter(|&rung| rung < logs.len());
        let rung = own.ok_or_else(|| {
            refusal(format!("there is no rung {rung} among {}, counted from 0", logs.len()))
        })?;
        if logs[rung].is_infinite() {
            return Err(refusal(format!(
                "the chain cannot be on rung {rung}, whose probability is 0"
            )));
        }
        if logs.len() == 1 {
            return Ok(rung);
        }
        let from = Position::new(rung, if self.faces_up { Direction::Up } else { Direction::Down });
        let to = self.kernel.draw(
            &mut Conditional::from_logs(&logs, &mut self.scratch),
            from,
            &mut self.rng,
        );
        self.faces_up = to.direction == Direction::Up;
        Ok(to.rung)
    }

    #[getter]
    fn generator(&self) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        ciborium::into_writer(&self.rng, &mut bytes).map_err(refusal)?;
        Ok(bytes)
    }

    #[setter]
    fn set_generator(&mut self, bytes: &[u8]) -> PyResult<()> {
        self.rng = ciborium::from_reader(bytes).map_err(refusal)?;
        Ok(())
    }
}
