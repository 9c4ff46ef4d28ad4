//! The values of `model:`.

mod field;
mod ising;
mod kind;
mod mixture;
mod molecule;
pub(crate) mod registered;
mod starting_box;
pub(crate) mod variants;

pub(crate) use variants::MOST_VARIANTS;
mod well;

use ladderlift_userdata::{Problem, unknown};
use schemars::{Schema, SchemaGenerator, json_schema};
use serde_json::json;

use self::kind::ModelKind;
use crate::stage::{Reader, Variant};
use crate::yaml::{Node, or_by_scale, tagged_union};

const MODELS: &[ModelKind] = &[well::KIND, ising::KIND, field::KIND, mixture::KIND, molecule::KIND];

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
    let own =
        registered::all().into_iter().map(|model| (model.name, json_schema!({"properties": {}})));
    tagged_union(MODELS.iter().map(with_lists).chain(own))
}

/// The `model`, once for each combination of the numbers that it lists.
pub(crate) fn build(model: &Node, reader: &mut Reader<'_>) -> Result<Vec<Variant>, Problem> {
    let (kind, settings) = model.split_off("kind").map_err(|problem| problem.under("model"))?;
    let name = kind.text()?;
    let spelt = |name: &str| name.to_lowercase().replace(['_', ' '], "-");
    let own = registered::all();
    if let Some(model) = own.iter().find(|known| spelt(known.name) == spelt(name)) {
        return variants::of(&settings, &mut |settings| model.system(settings));
    }
    let names = MODELS.iter().map(|known| known.name).chain(own.iter().map(|known| known.name));
    match MODELS.iter().find(|known| known.name == spelt(name)) {
        Some(known) => variants::of(&settings, &mut |settings| (known.build)(settings, reader)),
        None => Err(kind.problem(unknown("model", name, names))),
    }
}
