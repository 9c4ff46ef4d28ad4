//! One chain: stored, and in motion on a worker.

use std::collections::BTreeSet;
use std::sync::Arc;

use ladderlift_tempering::{Batch, Fault, Generator, Snapshot};
use rand::RngExt;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::OpenMm;
use super::barostat::Barostat;
use super::error::WorkerError;
use super::pool::Member;
use super::protocol::{Measurement, PhasePoint, Positions, Request, Rung};
use super::worker::Pending;
use crate::heating::on_rung;
use crate::{BOLTZMANN, UnitCell};

/// What a snapshot holds.
#[derive(Serialize, Deserialize)]
pub(super) struct StoredChain {
    /// The source of OpenMM's seeds, since the state of its own generator is not portable.
    generator: Generator,
    steps: u64,
    /// The rung that the velocities belong to, once they are drawn.
    beta: Option<f64>,
    /// There is none until the chain is first loaded, and none while it is.
    state: Option<PhasePoint>,
    /// Whether its backbone is to be turned then.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    starts_apart: bool,
    /// The peptide bonds that have turned over at some time.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub(super) turned: BTreeSet<usize>,
}

impl StoredChain {
    /// The snapshot of a chain that has yet to be loaded.
    pub(super) fn start(generators: Vec<Generator>, starts_apart: bool) -> Result<Snapshot, Fault> {
        let Ok([generator]) = <[_; 1]>::try_from(generators) else {
            return Err(Fault::new("the OpenMM engine takes one chain a group"));
        };
        Snapshot::of(&Self {
            generator,
            steps: 0,
            beta: None,
            state: None,
            starts_apart,
            turned: BTreeSet::new(),
        })
    }

    /// The seed is never 0, for which OpenMM would pick a seed of its own.
    fn seed(&mut self) -> i32 {
        self.generator.random_range(1..=i32::MAX)
    }
}

pub(super) struct LoadedChain<'e> {
    engine: &'e OpenMm,
    member: Arc<Member>,
    /// What its worker calls it.
    number: u64,
    barostat: Option<Barostat>,
    stored: StoredChain,
    /// The steps that have been announced, and then what was measured after them.
    running: Option<Pending>,
    measured: Option<Measurement>,
}

impl<'e> LoadedChain<'e> {
    pub(super) fn load(engine: &'e OpenMm, mut stored: StoredChain) -> Result<Self, WorkerError> {
        let barostat = engine.survey.clone().map_err(WorkerError::Unsuitable)?.barostat;
        let (member, number) =
            engine.pool.place(&engine.platform, &|own| engine.start_worker(own))?;
        let (state, seed, steps) = (stored.state.take(), stored.seed(), stored.steps);
        let (is_new, rung) = (state.is_none(), stored.beta.map(|beta| rung(engine, beta)));
        let mut chain =
            Self { engine, member, number, barostat, stored, running: None, measured: None };
        let state = &state.unwrap_or_else(|| PhasePoint::at_rest(engine.positions.clone()));
        chain.member.worker.ask::<()>(&Request::Load { number, seed, steps, rung, state })?;
        if is_new {
            chain.settle().map_err(|error| match error {
                WorkerError::BlewUp(_) => WorkerError::BadStart,
                other => other,
            })?;
        }
        Ok(chain)
    }

    /// Takes the minimised structure. To start apart, it turns the backbone and minimises again.
    fn settle(&mut self) -> Result<(), WorkerError> {
        let (engine, worker, chain) = (self.engine, &self.member.worker, self.number);
        let minimise = || worker.ask::<Positions>(&Request::Minimise { chain });
        let mut place = |positions: &[[f64; 3]]| {
            let energy = worker.ask::<Option<f64>>(&Request::Place { chain, positions });
            energy.map(|energy| energy.unwrap_or(f64::NAN))
        };
        // The first chain to ask minimises, while the others wait.
        let minimised = engine.minimised.get_or_init(minimise).clone()?;
        let turned = match self.stored.starts_apart && !engine.backbone.is_empty() {
            true => {
                engine.backbone.turned(minimised.clone(), &mut self.stored.generator, &mut place)?
            }
            false => minimised.clone(),
        };
        place(&turned)?;
        if turned != minimised {
            minimise()?;
        }
        Ok(())
    }

    fn ask<T: DeserializeOwned>(&self, request: &Request) -> Result<T, Fault> {
        self.awaited(self.member.worker.send(request))
    }

    fn awaited<T: DeserializeOwned>(&self, pending: Pending) -> Result<T, Fault> {
        let mut answer = pending.wait();
        if let Err(WorkerError::BlewUp(steps)) = &mut answer {
            *steps = steps.saturating_add(self.stored.steps);
        }
        answer.map_err(|error| Fault::in_chain(0, error.to_string()))
    }

    fn begin(&mut self, betas: &[f64], steps: u64) -> Result<Pending, Fault> {
        let &[beta] = betas else {
            return Err(Fault::new(format!("one chain was given {} values of β", betas.len())));
        };
        if !(beta.is_normal() && beta > 0.0) {
            return Err(Fault::in_chain(0, format!("β must be positive and finite, not {beta}")));
        }
        let seed = if self.stored.beta.replace(beta).is_none() { self.stored.seed() } else { 0 };
        Ok(self.member.worker.send(&Request::Run {
            chain: self.number,
            rung: rung(self.engine, beta),
            seed,
            steps,
        }))
    }
}

fn rung(engine: &OpenMm, beta: f64) -> Rung {
    let (beta, lambda) = on_rung(engine.heating.as_ref(), beta);
    [1.0 / (BOLTZMANN * beta), lambda]
}

impl Batch for LoadedChain<'_> {
    fn announce(&mut self, betas: &[f64], steps: u64) {
        self.running = self.begin(betas, steps).ok();
    }

    fn advance(&mut self, betas: &[f64], steps: u64) -> Result<(), Fault> {
        let pending = self.running.take().map_or_else(|| self.begin(betas, steps), Ok)?;
        self.measured = Some(self.awaited(pending)?);
        self.stored.steps += steps;
        Ok(())
    }

    fn measure(&mut self, values: &mut [f64]) -> Result<(), Fault> {
        let measured = self
            .measured
            .take()
            .map_or_else(|| self.ask(&Request::Measure { chain: self.number }), Ok);
        let Measurement { potential, kinetic, solute, watched, cell } = measured?;
        let OpenMm { watched: atoms, observables, heating, .. } = self.engine;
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
        let values = match heating {
            Some(heating) => heating.write(solute, &position_of, values),
            None => values,
        };
        let fixed = || self.engine.unit_cell.or(self.engine.survey.as_ref().ok()?.unit_cell);
        let cell = cell.map(|vectors| UnitCell { vectors }).or_else(fixed);
        observables.write(energy, kinetic, &position_of, cell, values);
        observables.watch(&position_of, &mut self.stored.turned);
        Ok(())
    }

    fn coordinates(&mut self, _chain: usize) -> Result<Vec<[f64; 3]>, Fault> {
        self.ask(&Request::Coordinates { chain: self.number })
    }

    fn unit_cell(&mut self, _chain: usize) -> Result<Option<[[f64; 3]; 3]>, Fault> {
        self.ask(&Request::Cell { chain: self.number })
    }

    fn save(&mut self) -> Result<Vec<Snapshot>, Fault> {
        let state = Some(self.ask(&Request::Save { chain: self.number })?);
        let StoredChain { generator, turned, .. } = &self.stored;
        let (generator, turned) = (generator.clone(), turned.clone());
        Ok(vec![Snapshot::of(&StoredChain {
            generator,
            state,
            starts_apart: false,
            turned,
            ..self.stored
        })?])
    }
}

impl Drop for LoadedChain<'_> {
    fn drop(&mut self) {
        self.member.worker.send(&Request::Forget { number: self.number });
    }
}
