//! Pieces of the JSON Schema of pipeline files.

use schemars::{Schema, json_schema};
use serde::Serialize;
use serde_json::json;

/// `value`, or one such for each scale.
pub fn or_by_scale(value: &impl Serialize) -> Schema {
    let scales = json_schema!({"smoke": value, "quick": value, "paper": value});
    json_schema!({"anyOf": [value, {"type": "object", "properties": scales, "additionalProperties": false}]})
}

/// An object whose `kind` says which of these schemas its other keys follow.
pub fn tagged_union(kinds: impl Iterator<Item = (&'static str, Schema)>) -> Schema {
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
