//! One chain: stored, and in motion on a worker.

use ladderlift_tempering::{Batch, Fault, Generator, Snapshot};
use rand::RngExt;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::OpenMm;
use super::barostat::Barostat;
use super::error::WorkerError;
use super::pool::Loan;
use super::protocol::{Measurement, PhasePoint, Request};
use crate::{BOLTZMANN, UnitCell};

/// What a snapshot holds.
#[derive(Serialize, Deserialize)]
pub(super) struct StoredChain {
    /// The source of OpenMM's seeds, since the state of its own generator is not portable.
    generator: Generator,
    steps: u64,
    /// The β that the velocities belong to, once they are drawn.
    beta: Option<f64>,
    /// There is none until the chain is first loaded.
    state: Option<PhasePoint>,
    /// Whether its backbone is to be turned then.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    starts_apart: bool,
}

impl StoredChain {
    /// The snapshot of a chain that has yet to be loaded.
    pub(super) fn start(generators: Vec<Generator>, starts_apart: bool) -> Result<Snapshot, Fault> {
        let Ok([generator]) = <[_; 1]>::try_from(generators) else {
            return Err(Fault::new("the OpenMM engine takes one chain a group"));
        };
        Snapshot::of(&Self { generator, steps: 0, beta: None, state: None, starts_apart })
    }
}

pub(super) struct LoadedChain<'e> {
    engine: &'e OpenMm,
    worker: Loan<'e>,
    barostat: Option<Barostat>,
    generator: Generator,
    steps: u64,
    beta: Option<f64>,
}

impl<'e> LoadedChain<'e> {
    pub(super) fn load(engine: &'e OpenMm, stored: StoredChain) -> Result<Self, WorkerError> {
        let StoredChain { mut generator, steps, beta, state, starts_apart } = stored;
        let barostat = engine.survey.clone().map_err(WorkerError::Unsuitable)?.barostat;
        let mut worker = engine.pool.lend(|| engine.start_worker())?;
        let state = match state {
            Some(state) => state,
            None if starts_apart => {
                PhasePoint::at_rest(engine.turned(&mut worker, &mut generator)?)
            }
            None => PhasePoint::at_rest(engine.minimised(&mut worker)?),
        };
        worker.ask::<()>(&Request::Load { seed: seed(&mut generator), steps, state: &state })?;
        Ok(Self { engine, worker, barostat, generator, steps, beta })
    }

    fn ask<T: DeserializeOwned>(&mut self, request: &Request) -> Result<T, Fault> {
        let mut answer = self.worker.ask(request);
        if let Err(WorkerError::BlewUp(steps)) = &mut answer {
            *steps = steps.saturating_add(self.steps);
        }
        answer.map_err(|error| Fault::in_chain(0, error.to_string()))
    }
}

impl Batch for LoadedChain<'_> {
    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault> {
        let &[beta] = betas else {
            return Err(Fault::new(format!("one chain was given {} values of β", betas.len())));
        };
        let kelvin = 1.0 / (BOLTZMANN * beta);
        if !(kelvin.is_finite() && kelvin > 0.0) {
            return Err(Fault::in_chain(0, format!("β must be positive and finite, not {beta}")));
        }
        match self.beta.replace(beta) {
            None => {
                let seed = seed(&mut self.generator);
                self.ask(&Request::DrawVelocities { kelvin, seed })?
            }
            // √(T_new/T_old)
            Some(old) if old != beta => {
                self.ask(&Request::ScaleVelocities { factor: (old / beta).sqrt() })?
            }
            Some(_) => {}
        }
        self.ask::<()>(&Request::Run { kelvin, steps })?;
        self.steps += steps;
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let Measurement { potential, kinetic, watched, cell } = self.ask(&Request::Measure)?;
        let atoms = &self.engine.watched;
        if watched.len() != atoms.len() {
            let cause = format!("{} positions in place of {}", watched.len(), atoms.len());
            return Err(WorkerError::Garbled(cause).into());
        }
        let position_of = |atom| watched[atoms.partition_point(|&other| other < atom)];
        let (energy, values) = match (self.barostat, cell, values) {
            (None, _, values) => (potential, values),
            (Some(barostat), Some(vectors), [values @ .., last]) => {
                let cell = UnitCell { vectors };
                *last = cell.volume();
                (potential + barostat.energy(cell), values)
            }
            _ => return Err(WorkerError::Garbled("it has no box".into()).into()),
        };
        self.engine.observables.write(energy, kinetic, position_of, values);
        Ok(())
    }

    fn coordinates(&mut self, _chain: usize) -> Result<Vec<[f64; 3]>, Fault> {
        self.ask(&Request::Coordinates)
    }

    fn unit_cell(&mut self, _chain: usize) -> Result<Option<[[f64; 3]; 3]>, Fault> {
        self.ask(&Request::Cell)
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        let state = Some(self.ask(&Request::Save)?);
        let (generator, steps, beta) = (self.generator.clone(), self.steps, self.beta);
        Ok(vec![Snapshot::of(&StoredChain { generator, steps, beta, state, starts_apart: false })?])
    }
}

/// The seed is never 0, for which OpenMM would pick a seed of its own.
fn seed(generator: &mut Generator) -> i32 {
    generator.random_range(1..=i32::MAX)
}
