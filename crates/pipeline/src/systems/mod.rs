//! The values of `model:`.

mod field;
mod ising;
mod molecule;
mod registered;
mod well;

use std::sync::Arc;

use ladderlift_prediction::Walk;
use ladderlift_tempering::{Engine, Fault};
use schemars::{Schema, SchemaGenerator, json_schema};

pub use self::registered::register_model;
use crate::input::{Node, Problem, unknown};
use crate::plan::Reader;

struct ModelKind {
    name: &'static str,
    build: BuildSystem,
    schema: fn(&mut SchemaGenerator) -> Schema,
}

type BuildSystem = fn(&Node, &mut Reader<'_, '_>) -> Result<Arc<dyn System>, Problem>;

const MODELS: &[ModelKind] = &[well::KIND, ising::KIND, field::KIND, molecule::KIND];

/// The columns of `samples` that no observable may share a name with.
pub(crate) const RESERVED_COLUMNS: [&str; 9] =
    ["kernel", "delta", "rungs", "chain", "iteration", "rung", "direction", "beta", "energy"];

pub(crate) fn schema(generator: &mut SchemaGenerator) -> Schema {
    let own =
        registered::all().into_iter().map(|model| (model.name, json_schema!({"properties": {}})));
    crate::plan::tagged_union(
        MODELS.iter().map(|model| (model.name, (model.schema)(generator))).chain(own),
    )
}

/// What differs from rung to rung. It multiplies its conjugate in the exponent, as β does the energy.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: &'static str,
    pub(crate) conjugate: &'static str,
    /// The highest is 10⁶.
    pub(crate) lowest: f64,
}

impl Parameter {
    pub(crate) const BETA: Self = Self { name: "beta", conjugate: "energy", lowest: 1e-6 };
    /// At 0, a posterior that is tempered in its likelihood is the prior.
    pub(crate) const BETA_FROM_ZERO: Self = Self { lowest: 0.0, ..Self::BETA };
    pub(crate) const FIELD: Self = Self { name: "field", conjugate: "conjugate", lowest: -1e6 };
}

pub(crate) fn build(model: &Node, reader: &mut Reader<'_, '_>) -> Result<Arc<dyn System>, Problem> {
    let (kind, settings) = model.split_off("kind").map_err(|problem| problem.under("model"))?;
    let name = kind.text()?;
    let spelt = |name: &str| name.to_lowercase().replace(['_', ' '], "-");
    let own = registered::all();
    if let Some(model) = own.iter().find(|known| spelt(known.name) == spelt(name)) {
        return model.system(&settings);
    }
    let names = MODELS.iter().map(|known| known.name).chain(own.iter().map(|known| known.name));
    match MODELS.iter().find(|known| known.name == spelt(name)) {
        Some(known) => (known.build)(&settings, reader),
        None => Err(kind.problem(unknown("model", name, names))),
    }
}

/// An exact curve against β, with its name.
pub(crate) type Curve<'a> = (&'static str, Box<dyn Fn(f64) -> f64 + 'a>);

pub(crate) struct Atoms<'a> {
    pub(crate) structure: &'a ladderlift_md::Structure,
    /// In ps.
    pub(crate) timestep: f64,
}

/// A model, with what is known about it without sampling.
pub(crate) trait System: Send + Sync {
    /// All that the model's numbers depend on, its kind included.
    fn settings(&self) -> serde_json::Value;

    fn engine(&self) -> Result<Box<dyn Engine>, Fault>;

    /// Beside the parameter and its conjugate.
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

    /// How the engine rounds on this processor, if not all processors give the same bits.
    fn rounding(&self) -> Option<&'static str> {
        None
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

    fn atoms(&self) -> Option<Atoms<'_>> {
        None
    }

    /// Whether the observable has the period 2π.
    fn is_angle(&self, _observable: &str) -> bool {
        false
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

    /// The average in the thermodynamic limit.
    fn limit(&self, _observable: &str) -> Option<Curve<'_>> {
        None
    }

    /// −ln of the exact mean density of `coordinate` within the `bin`.
    fn exact_profile(&self, _coordinate: &str, _beta: f64, _bin: (f64, f64)) -> Option<f64> {
        None
    }
}
