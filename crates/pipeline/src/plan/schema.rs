//! The JSON Schema of a pipeline file, from the types that read it.

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, json_schema};
use serde_json::json;

use super::{Head, Pipeline};
use crate::input::or_by_scale;
use crate::stages::KINDS;

/// An object whose `kind` says which of these schemas its other keys follow.
pub(crate) fn tagged_union(kinds: impl Iterator<Item = (&'static str, Schema)>) -> Schema {
    let branch = |(name, schema): (&'static str, Schema)| {
        let mut schema = schema.to_value();
        // Counts and lists allow values by scale themselves, at any depth.
        let keys =
            schema["properties"].as_object_mut().into_iter().flat_map(|keys| keys.values_mut());
        for key in keys.filter(|key| key.get("type").is_some()) {
            let description = key["description"].as_str().unwrap_or_default().to_owned();
            *key = or_by_scale(key).to_value();
            key["description"] = description.into();
        }
        schema["properties"]["kind"] = json!({"const": name});
        (
            name,
            json!({"if": {"properties": {"kind": {"const": name}}, "required": ["kind"]}, "then": schema}),
        )
    };
    let (names, branches): (Vec<_>, Vec<_>) = kinds.map(branch).unzip();
    json_schema!({"type": "object", "required": ["kind"], "properties": {"kind": {"enum": names}}, "allOf": branches})
}

impl Pipeline {
    /// The JSON Schema of a pipeline file, for editors.
    pub fn schema() -> String {
        let mut generator = SchemaSettings::draft07().into_generator();
        let stage =
            tagged_union(KINDS.iter().map(|kind| (kind.name, (kind.schema)(&mut generator))));
        let mut root = Head::json_schema(&mut generator).to_value();
        root["$schema"] = json!(generator.settings().meta_schema);
        root["title"] = json!("Ladderlift pipeline");
        root["properties"]["stages"] = json!({"description": "The stages, by name.", "type": "object", "additionalProperties": stage});
        root["definitions"] = generator.take_definitions(true).into();
        format!("{root:#}")
    }
}
