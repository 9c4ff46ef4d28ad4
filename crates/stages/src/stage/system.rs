//! What stages know of a model.

use std::sync::Arc;

use ladderlift_autocorrelation::Period;
use ladderlift_molecules::Built;
use ladderlift_prediction::Walk;
use ladderlift_tables::records::Parameter;
use ladderlift_tempering::{Engine, Fault, Path};
use ladderlift_weights::Harmonics;

/// An exact curve against β, with its name.
pub type Curve<'a> = (&'static str, Box<dyn Fn(f64) -> f64 + 'a>);

/// A column as a function of another, with that one's name.
pub type Derived<'a> = (&'static str, Box<dyn Fn(f64) -> f64 + 'a>);

pub struct Atoms<'a> {
    pub structure: &'a ladderlift_molecules::Structure,
    pub observables: &'a ladderlift_molecules::Observables,
    /// The time step in picoseconds.
    pub timestep: f64,
}

/// Where the samples have their kinetic energy.
#[derive(Clone)]
pub enum Kinetic {
    /// It is this observable less the energy.
    InTotal(&'static str),
    /// It is this observable times this factor, which takes it to the unit of the energy.
    Column(String, f64),
}

/// A fault in a model's chains that some version of `sample` and `weights` mended.
#[derive(Clone, Copy, Debug)]
pub struct Correction {
    /// The first version that is right.
    pub version: u32,
    /// What was wrong, to follow "this program corrects it: ".
    pub fault: &'static str,
}

/// A model that its `weights` stage must complete, before it can run as it is meant to.
pub trait Preparable {
    /// Builds its files, if it has none yet.
    fn build(&self) -> Result<Option<Built>, Fault>;

    /// The angles whose free energies are to be learned.
    fn flattened_angles(&self) -> &[String];

    /// The model with those files and free energies.
    fn prepared(
        &self,
        built: Option<&Built>,
        harmonics: &[Harmonics],
    ) -> Result<Arc<dyn System>, Fault>;
}

/// A model, with what is known about it without sampling.
pub trait System: Send + Sync {
    /// All that the model's numbers depend on, its kind included.
    fn settings(&self) -> serde_json::Value;

    /// The same without what the ladder heats. Models that agree in these have the same averages.
    fn physical_settings(&self) -> serde_json::Value {
        self.settings()
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault>;

    /// The model on a ladder with this `coldest` β, if it depends on that.
    fn on_ladder(&self, _coldest: f64) -> Option<Arc<dyn System>> {
        None
    }

    /// What the ladder heats, in words, and the only β that is then physical. There is none if it heats everything.
    fn heated(&self) -> Option<(String, f64)> {
        None
    }

    fn path(&self) -> Path {
        Path::Straight
    }

    fn preparable(&self) -> Option<&dyn Preparable> {
        None
    }

    /// Its observables, apart from the parameter and its conjugate.
    fn observables(&self) -> Vec<String>;

    fn parameter(&self) -> Parameter {
        Parameter::BETA
    }

    /// The rough cost of one step of one chain, in a full batch.
    fn seconds_per_step(&self) -> f64;

    /// Whether the observables take few values, which Parquet stores in a few bits each.
    fn is_discrete(&self) -> bool {
        false
    }

    /// How a `column` of the samples follows exactly from another, if it does.
    fn derived(&self, _column: &str) -> Option<Derived<'_>> {
        None
    }

    /// How the engine rounds on this processor, if not all processors give the same bits.
    fn rounding(&self) -> Option<&'static str> {
        None
    }

    /// The version of `sample` and `weights` since which a seed has given today's chains,
    /// unless a [`correction`](Self::correction) came later.
    fn stream_version(&self) -> u32 {
        1
    }

    /// The latest change to such a run's chains that did more than draw other random numbers.
    /// Finished results from before it are stale, and later ones stay up to date.
    fn correction(&self, _lowest_beta: f64, _moves_rungs: bool) -> Option<Correction> {
        None
    }

    /// The numbers that a checkpoint holds for the largest group of chains that the engine has.
    fn numbers_in_group(&self) -> f64 {
        self.atoms().map_or(64.0, |atoms| 6.0 * atoms.structure.positions().len() as f64)
    }

    /// Whether a seed always gives the same chain.
    fn is_repeatable(&self) -> bool {
        true
    }

    /// What figures call a step.
    fn step_name(&self) -> &'static str {
        "step"
    }

    /// k_B, if the energy has a unit.
    fn boltzmann(&self) -> Option<f64> {
        None
    }

    /// Whether a part of each sample's energy is also in this `column`, such as `BIAS` or `WORK`.
    fn has_energy_term(&self, _column: &str) -> bool {
        false
    }

    /// The unit of `energy`, in the unit that the other columns have for energies.
    fn energy_unit(&self) -> f64 {
        1.0
    }

    /// Whether some energies at β = 0 stand for infinite ones.
    fn has_forbidden(&self) -> bool {
        false
    }

    fn kinetic(&self) -> Option<Kinetic> {
        None
    }

    fn atoms(&self) -> Option<Atoms<'_>> {
        None
    }

    /// The observable's period, if it is an angle or the like.
    fn period(&self, _observable: &str) -> Option<Period> {
        None
    }

    /// A sentence that every figure and table of this model must carry.
    fn caveat(&self) -> Option<&'static str> {
        None
    }

    /// The number of particles, if a specific heat is defined.
    fn particles(&self) -> Option<f64> {
        None
    }

    /// An observable that is proportional to the energy.
    fn scaled_energy(&self) -> Option<&'static str> {
        None
    }

    /// The steps on a grid in `x` that suits this range of β, with `coarseness` times the spacing.
    fn walk(
        &self,
        _betas: (f64, f64),
        _coarseness: f64,
    ) -> Option<Result<Walk, ladderlift_prediction::Error>> {
        None
    }

    fn ln_z(&self, _beta: f64) -> Option<f64> {
        None
    }

    /// The exact average.
    fn exact(&self, _observable: &str, _beta: f64) -> Option<f64> {
        None
    }

    /// The mean energy, exactly or within a few percent.
    fn typical_energy(&self, beta: f64) -> Option<f64> {
        self.exact("energy", beta)
    }

    /// The average in the thermodynamic limit.
    fn limit(&self, _observable: &str) -> Option<Curve<'_>> {
        None
    }

    /// −ln of the exact mean density of `coordinate` within the `bin`.
    fn exact_profile(&self, _coordinate: &str, _beta: f64, _bin: (f64, f64)) -> Option<f64> {
        None
    }
}
