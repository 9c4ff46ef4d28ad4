//! Models that a user's own program adds to the values of `model:`.

use std::sync::{Arc, PoisonError, RwLock};

use ladderlift_tables::records::{Parameter, RESERVED_COLUMNS};
use ladderlift_tempering::{Engine, Fault, Model, Scalar};
use ladderlift_userdata::Problem;
use schemars::json_schema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::kind::ModelKind;
use crate::stage::{Reader, System};
use crate::yaml::Node;

static REGISTRY: RwLock<Vec<ModelKind>> = RwLock::new(Vec::new());

/// Lets pipeline files say `model: {kind: <name>, …}`, where the other keys are the fields of `M`.
///
/// Call it before a pipeline is loaded. It takes the place of any other model of that name. Raise
/// `version` whenever the model's code comes to give other numbers, and stored results go stale.
/// The ladder may start at β = 0.
///
/// ```
/// # use ladderlift_stages::simulation::register_model;
/// use ladderlift_tempering::{Generator, Model, Origin};
/// use rand::RngExt;
///
/// #[derive(Clone, serde::Serialize, serde::Deserialize)]
/// struct TwoLevels { gap: f64 }
///
/// impl Model for TwoLevels {
///     type Configuration = bool;
///     fn start(&self, _: Origin, _: &mut Generator) -> bool { false }
///     fn step(&self, excited: &mut bool, beta: f64, rng: &mut Generator) {
///         *excited = rng.random_bool(1.0 / (1.0 + (beta * self.gap).exp()));
///     }
///     fn energy(&self, excited: &bool) -> f64 { self.gap * f64::from(*excited) }
/// }
///
/// register_model::<TwoLevels>("two-levels", 1);
/// ```
pub fn register_model<M>(name: &'static str, version: u32)
where
    M: Model<Configuration: Serialize + DeserializeOwned> + Serialize + DeserializeOwned,
    M: Clone + Send + Sync + 'static,
{
    let mut registry = REGISTRY.write().unwrap_or_else(PoisonError::into_inner);
    registry.retain(|known| known.name != name);
    // A registration lasts as long as the program.
    let build =
        Box::leak(Box::new(move |node: &Node, _: &mut Reader<'_>| build::<M>(name, version, node)));
    registry.push(ModelKind { name, build, schema: |_| json_schema!({"properties": {}}) });
}

pub(crate) fn all() -> Vec<ModelKind> {
    REGISTRY.read().unwrap_or_else(PoisonError::into_inner).clone()
}

struct Registered<E> {
    settings: serde_json::Value,
    engine: E,
}

fn build<M>(name: &str, version: u32, node: &Node) -> Result<Arc<dyn System>, Problem>
where
    M: Serialize + DeserializeOwned + Clone + 'static,
    Scalar<M>: Engine,
{
    let engine = Scalar(node.parse::<M>()?);
    let names = engine.observables();
    for (index, observable) in names.iter().enumerate() {
        if RESERVED_COLUMNS.contains(&observable.as_str()) || names[..index].contains(observable) {
            return Err(node.problem(format!(
                "the observable `{observable}` of `{name}` needs a name of its own"
            )));
        }
    }
    let keys = serde_json::to_value(&engine.0).map_err(|error| node.problem(error))?;
    let settings = serde_json::json!({"kind": name, "version": version, "with": keys});
    Ok(Arc::new(Registered { settings, engine }))
}

impl<E: Engine + Clone + 'static> System for Registered<E> {
    fn settings(&self) -> serde_json::Value {
        self.settings.clone()
    }

    fn engine(&self) -> Result<Box<dyn Engine>, Fault> {
        Ok(Box::new(self.engine.clone()))
    }

    fn observables(&self) -> Vec<String> {
        self.engine.observables()
    }

    fn parameter(&self) -> Parameter {
        Parameter::BETA_FROM_ZERO
    }

    fn seconds_per_step(&self) -> f64 {
        1e-7
    }
}
