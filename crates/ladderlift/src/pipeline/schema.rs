//! The JSON Schema of a pipeline file, from the types that read it.

use ladderlift_stages::yaml::tagged_union;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::json;

use crate::pipeline::kinds::KINDS;
use crate::pipeline::load::{Head, Pipeline};

impl Pipeline {
    /// The JSON Schema of a pipeline file, for editors.
    pub fn schema() -> String {
        let mut generator = SchemaSettings::draft07().into_generator();
        let mut stage =
            tagged_union(KINDS.iter().map(|kind| (kind.name, (kind.schema)(&mut generator))));
        let mut root = Head::json_schema(&mut generator).to_value();
        root["$schema"] = json!(generator.settings().meta_schema);
        root["title"] = json!("Ladderlift pipeline");
        // Over an included file, a stage may give only the keys that it changes, or be removed.
        let whole = json!({"type": stage.remove("type"), "required": stage.remove("required")});
        root["required"] = json!(["version"]);
        root["if"] = json!({"not": {"required": ["include"]}});
        root["then"] = json!({"required": ["stages"], "properties": {"stages": {"additionalProperties": whole}}});
        root["properties"]["stages"]["type"] = json!("object");
        root["properties"]["stages"]["additionalProperties"] = stage.into();
        root["definitions"] = generator.take_definitions(true).into();
        format!("{root:#}")
    }
}
