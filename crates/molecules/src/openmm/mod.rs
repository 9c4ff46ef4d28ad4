//! The engine that runs each chain in OpenMM, in a Python process.
//!
//! Its runs are not reproducible bit for bit. A checkpoint holds positions, velocities, box and β,
//! and so moves between platforms. OpenMM's generator does not, so each load draws a new seed from
//! the chain's own generator, and no noise is replayed. The platform, its threads and OpenMM's
//! version also change the numbers.

mod barostat;
mod chain;
mod error;
mod pool;
mod process;
mod protocol;
mod survey;
mod worker;

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use ladderlift_tempering::{Batch, Engine, Fault, Generator, Origin, Packing, Snapshot};

use self::chain::{LoadedChain, StoredChain};
use self::error::WorkerError;
use self::pool::{Loan, Pool};
use self::protocol::{PhasePoint, Positions, Request};
pub use self::survey::SystemSurvey;
use self::worker::Worker;
use crate::backbone::Backbone;
use crate::observables::Observables;
use crate::{Dynamics, ReadError, Structure, UnitCell};

/// Langevin dynamics of any OpenMM System.
///
/// With a Monte Carlo barostat, the energy is U + pV and the last observable is `volume`.
///
/// Every chain starts from the minimised structure, with Maxwell velocities at its first β.
pub struct OpenMm {
    system_xml: String,
    survey: Result<SystemSurvey, ReadError>,
    /// The box that replaces the System's.
    unit_cell: Option<UnitCell>,
    positions: Positions,
    backbone: Backbone,
    observables: Observables,
    /// The atoms that the observables need, in rising order.
    watched: Vec<usize>,
    dynamics: Dynamics,
    platform: Option<String>,
    python: PathBuf,
    patience: Duration,
    pool: Pool,
    minimised: Mutex<Option<Positions>>,
}

impl OpenMm {
    /// Starts nothing: Python, OpenMM and the System are first checked when a chain is loaded.
    ///
    /// The box is the System's, not the structure's, unless [`unit_cell`](Self::unit_cell) sets it.
    pub fn new(system_xml: String, structure: &Structure, dynamics: Dynamics) -> Self {
        let observables = Observables::of(structure);
        Self {
            survey: SystemSurvey::of(&system_xml),
            unit_cell: None,
            system_xml,
            positions: structure.positions().to_vec(),
            backbone: Backbone::of(structure),
            watched: observables.atoms(),
            observables,
            dynamics,
            platform: None,
            python: Self::default_python(),
            patience: Duration::from_secs(5 * 60),
            pool: Pool::default(),
            minimised: Mutex::default(),
        }
    }

    /// The box in which chains start, in place of the System's.
    pub fn unit_cell(self, cell: UnitCell) -> Self {
        Self { unit_cell: Some(cell), pool: Pool::default(), minimised: Mutex::default(), ..self }
    }

    /// OpenMM's platform, such as `CPU` or `CUDA`. The default is its fastest.
    pub fn platform(self, name: impl Into<String>) -> Self {
        Self { platform: Some(name.into()), pool: Pool::default(), ..self }
    }

    /// The interpreter, in place of [`default_python`](Self::default_python).
    pub fn python(self, path: impl Into<PathBuf>) -> Self {
        Self { python: path.into(), pool: Pool::default(), ..self }
    }

    /// How long a worker may be silent before it is killed. The default is 5 minutes.
    pub fn patience(self, patience: Duration) -> Self {
        Self { patience, pool: Pool::default(), ..self }
    }

    /// `$LADDERLIFT_PYTHON`, else the nearest `.venv/bin/python` from the current folder up, else `python3`.
    pub fn default_python() -> PathBuf {
        let here = std::env::current_dir().unwrap_or_default();
        let mut pythons = here.ancestors().map(|folder| folder.join(".venv/bin/python"));
        match std::env::var_os("LADDERLIFT_PYTHON") {
            Some(path) if !path.is_empty() => path.into(),
            _ => pythons.find(|python| python.exists()).unwrap_or_else(|| "python3".into()),
        }
    }

    fn start_worker(&self) -> Result<Worker, WorkerError> {
        let mut worker = Worker::start(&self.python, self.patience)?;
        worker.ask::<()>(&Request::Prepare {
            system: &self.system_xml,
            atoms: self.positions.len(),
            watched: &self.watched,
            timestep: self.dynamics.timestep,
            friction: self.dynamics.friction,
            platform: self.platform.as_deref(),
            cell: self.unit_cell.map(|cell| cell.vectors),
        })?;
        Ok(worker)
    }

    /// The first chain to ask minimises, while the others wait.
    fn minimised(&self, worker: &mut Loan) -> Result<Positions, WorkerError> {
        let mut minimised = self.minimised.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(positions) = &*minimised {
            return Ok(positions.clone());
        }
        let state = PhasePoint::at_rest(self.positions.clone());
        worker.ask::<()>(&Request::Load { seed: 1, steps: 0, state: &state })?;
        match worker.ask(&Request::Minimise) {
            Ok(positions) => Ok(minimised.insert(positions).clone()),
            Err(WorkerError::BlewUp(_)) => Err(WorkerError::BadStart),
            Err(error) => Err(error),
        }
    }

    /// The minimised structure, with its backbone turned at random and minimised again.
    fn turned(&self, worker: &mut Loan, rng: &mut Generator) -> Result<Positions, WorkerError> {
        let minimised = self.minimised(worker)?;
        if self.backbone.is_empty() {
            return Ok(minimised);
        }
        let state = PhasePoint::at_rest(minimised.clone());
        worker.ask::<()>(&Request::Load { seed: 1, steps: 0, state: &state })?;
        let mut place = |positions: &[[f64; 3]]| {
            let energy = worker.ask::<Option<f64>>(&Request::Place { positions });
            energy.map(|energy| energy.unwrap_or(f64::NAN))
        };
        let turned = self.backbone.turned(minimised.clone(), rng, &mut place)?;
        if turned == minimised {
            return Ok(minimised);
        }
        place(&turned)?;
        worker.ask(&Request::Minimise)
    }
}

impl Engine for OpenMm {
    fn observables(&self) -> Vec<String> {
        self.survey.clone().unwrap_or_default().names(&self.observables)
    }

    fn advice(&self) -> Option<String> {
        if !self.system_xml.contains("acoef") {
            return None;
        }
        // Any failure comes again, with its message, when a chain is loaded.
        let mut worker = self.pool.lend(|| self.start_worker()).ok()?;
        let cause: String = worker.ask::<Option<_>>(&Request::SlowForm).ok()??;
        Some(format!(
            "the System has a tabulated Lennard-Jones force, which on a CPU can be 30 times as slow as the built-in one; it is left so, because {cause}"
        ))
    }

    fn packing(&self) -> Packing {
        Packing::slots(1, 1)
    }

    fn start(&self, _: Origin, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        StoredChain::start(generators, false)
    }

    fn start_apart(&self, generators: Vec<Generator>) -> Result<Snapshot, Fault> {
        StoredChain::start(generators, true)
    }

    fn load(&self, groups: &[&Snapshot]) -> Result<Box<dyn Batch + '_>, Fault> {
        let [group] = groups else {
            return Err(Fault::new("the OpenMM engine takes one group a batch"));
        };
        Ok(Box::new(LoadedChain::load(self, group.open()?)?))
    }
}
