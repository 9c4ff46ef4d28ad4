//! The engine that runs its chains in OpenMM, in Python processes.
//!
//! Its runs are not reproducible bit for bit. A checkpoint holds positions, velocities, box and β,
//! and so moves between platforms. OpenMM's generator does not, so a worker draws a new seed from
//! the first chain that it loads, and no noise is replayed.

mod barostat;
mod chain;
mod error;
mod platform;
mod pool;
mod process;
mod protocol;
mod recipe;
mod survey;
mod worker;

use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use ladderlift_tempering::{Batch, Engine, Fault, Generator, Origin, Packing, Path, Snapshot};

use self::chain::{LoadedChain, StoredChain};
use self::error::WorkerError;
use self::platform::Ready;
pub use self::platform::{Platform, Precision};
use self::pool::Pool;
use self::protocol::{Positions, Request};
pub use self::recipe::{Built, Recipe};
pub use self::survey::SystemSurvey;
use self::worker::{Pending, Worker};
use crate::backbone::Backbone;
use crate::{Dynamics, Heating, Observables, ReadError, Structure, UnitCell, columns};

const PATIENCE: Duration = Duration::from_secs(5 * 60);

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
    heating: Option<Heating>,
    /// The atoms that the observables need, in rising order.
    watched: Vec<usize>,
    dynamics: Dynamics,
    platform: Platform,
    python: PathBuf,
    patience: Duration,
    pool: Pool,
    minimised: OnceLock<Result<Positions, WorkerError>>,
}

impl OpenMm {
    /// Starts nothing: Python, OpenMM and the System are first checked when a chain is loaded.
    ///
    /// The box is the System's, not the structure's, unless [`unit_cell`](Self::unit_cell) sets it.
    pub fn new(system_xml: String, structure: &Structure, dynamics: Dynamics) -> Self {
        let observables = Observables::new(structure, Vec::new());
        Self {
            survey: SystemSurvey::of(&system_xml),
            unit_cell: None,
            system_xml,
            positions: structure.positions().to_vec(),
            backbone: Backbone::of(structure),
            watched: observables.atoms(),
            observables,
            heating: None,
            dynamics,
            platform: Platform::default(),
            python: Self::default_python(),
            patience: PATIENCE,
            pool: Pool::default(),
            minimised: OnceLock::new(),
        }
    }

    /// The box in which chains start, in place of the System's.
    pub fn unit_cell(self, cell: UnitCell) -> Self {
        Self { unit_cell: Some(cell), pool: Pool::default(), minimised: OnceLock::new(), ..self }
    }

    /// Measures these `observables` in place of the usual ones.
    pub fn measuring(self, observables: Observables) -> Self {
        Self { watched: observables.atoms(), observables, pool: Pool::default(), ..self }
    }

    /// Lets the ladder heat only a part of the potential. The observables must include any flattened angles.
    pub fn heating(self, heating: Heating) -> Self {
        Self { heating: Some(heating), pool: Pool::default(), ..self }
    }

    /// OpenMM's platform, such as `CPU` or `CUDA`. The default is its fastest.
    pub fn platform(self, platform: impl Into<Platform>) -> Self {
        Self { platform: platform.into(), pool: Pool::default(), ..self }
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

    fn start_worker(&self, platform: &Platform) -> (Worker, Pending) {
        let worker = Worker::start(&self.python, self.patience);
        let pending = worker.send(&Request::Prepare {
            system: &self.system_xml,
            atoms: self.positions.len(),
            watched: &self.watched,
            timestep: self.dynamics.timestep,
            friction: self.dynamics.friction,
            platform,
            cell: self.unit_cell.map(|cell| cell.vectors),
            heated: self.heating.as_ref().map(|own| &own.part),
        });
        (worker, pending)
    }

    /// Any failure comes again, with its message, when a chain is loaded.
    fn ready(&self) -> Option<Ready> {
        self.pool.ready(&self.platform, &|own| self.start_worker(own)).ok()
    }
}

impl Engine for OpenMm {
    fn observables(&self) -> Vec<String> {
        let has_volume = self.survey.as_ref().is_ok_and(SystemSurvey::has_barostat);
        columns(self.heating.as_ref(), &self.observables, has_volume)
    }

    fn advice(&self) -> Option<String> {
        let cause = self.system_xml.contains("acoef").then(|| self.ready())??.slow_because?;
        Some(format!(
            "the System has a tabulated Lennard-Jones force, which on a CPU can be 30 times as slow as the built-in one; it is left so, because {cause}"
        ))
    }

    fn platform(&self) -> Option<String> {
        Some(self.ready()?.description)
    }

    fn warnings(&self, group: &Snapshot) -> Vec<String> {
        group.open().map_or(Vec::new(), |own: StoredChain| self.observables.warnings(&own.turned))
    }

    fn path(&self) -> Path {
        self.heating.as_ref().map_or(Path::Straight, Heating::path)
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
