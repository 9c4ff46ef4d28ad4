//! The values of `model:`.

mod field;
mod ising;
mod kind;
mod mixture;
mod molecule;
pub(crate) mod registered;
mod variants;
mod well;

use ladderlift_userdata::{Problem, unknown};
use schemars::{Schema, SchemaGenerator};
use serde_json::json;

use self::kind::ModelKind;
pub(crate) use self::variants::MOST_VARIANTS;
use crate::stage::{Reader, Variant};
use crate::yaml::{Node, or_by_scale, tagged_union};

/// The built-in models, and then those of a user's own program.
fn all() -> Vec<ModelKind> {
    let built_in = [well::KIND, ising::KIND, field::KIND, mixture::KIND, molecule::KIND];
    built_in.into_iter().chain(registered::all()).collect()
}

pub(crate) fn schema(generator: &mut SchemaGenerator) -> Schema {
    let with_lists = |model: &ModelKind| {
        let mut schema = (model.schema)(generator);
        let keys = schema.get_mut("properties").and_then(|keys| keys.as_object_mut());
        for key in keys.into_iter().flat_map(|keys| keys.values_mut()) {
            if key.get("format").is_some()
                || key["$ref"].as_str().is_some_and(|name| name.contains("count"))
            {
                let list = json!({"type": "array", "items": key, "minItems": 1});
                let about = key["description"].as_str().unwrap_or_default().to_owned();
                *key = or_by_scale(&json!({"anyOf": [key, list]})).to_value();
                key["description"] = format!("{about} A list is a sweep.").into();
            }
        }
        (model.name, schema)
    };
    tagged_union(all().iter().map(with_lists))
}

/// The `model`, once for each combination of the numbers that it lists.
pub(crate) fn build(model: &Node, reader: &mut Reader<'_>) -> Result<Vec<Variant>, Problem> {
    let (kind, settings) = model.split_off("kind").map_err(|problem| problem.under("model"))?;
    let name = kind.text()?;
    let spelt = |name: &str| name.to_lowercase().replace(['_', ' '], "-");
    // A user's model takes the place of a built-in one of its name.
    match all().iter().rfind(|known| spelt(known.name) == spelt(name)) {
        Some(known) => variants::of(&settings, &mut |settings| (known.build)(settings, reader)),
        None => Err(kind.problem(unknown("model", name, all().iter().map(|known| known.name)))),
    }
}
