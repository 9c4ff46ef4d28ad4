//! The key `model`: a calibrated model in place of a run, and others to show beside it.

use ladderlift_stages::stage::{Lineage, Reader};
use ladderlift_stages::yaml::Node;
use ladderlift_userdata::Problem;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A calibrated model, which judges the claims about τ of β, of the energy and of its slow observables.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModelSettings {
    /// The `autocorrelation` stage that the claims name. This pipeline need not have it.
    in_place_of: String,
    /// The `predict` stage whose expected times decide.
    from: String,
    /// Its heading in tables. Default: the stage's name.
    label: Option<String>,
    /// Other models, which are shown and decide nothing.
    #[serde(default)]
    beside: Vec<Other>,
    /// Plain text above the table of the models.
    #[serde(default)]
    pub(crate) caption: String,
    /// Whether to write that table as Markdown and LaTeX too.
    #[serde(default)]
    pub(crate) print: bool,
}

/// A model that is shown beside the one that decides.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Other {
    /// A `predict` stage.
    from: String,
    /// Its heading in tables. Default: the stage's name.
    label: Option<String>,
}

/// A `predict` stage that takes the place of another stage.
pub(crate) struct Model {
    pub(crate) stage: String,
    pub(crate) label: String,
    pub(crate) lineage: Lineage,
    pub(crate) in_place_of: String,
}

impl ModelSettings {
    /// The model that decides, then the others.
    pub(crate) fn models(
        &self,
        node: &Node,
        reader: &mut Reader<'_>,
    ) -> Result<Vec<Model>, Problem> {
        let others = self.beside.iter().map(|other| (&other.from, &other.label));
        let names = [(&self.from, &self.label)].into_iter().chain(others);
        let nodes = [node].into_iter().chain(node.get("beside").map_or(&[][..], Node::items));
        let mut models = Vec::<Model>::new();
        for ((stage, label), node) in names.zip(nodes) {
            let label = label.as_ref().unwrap_or(stage).clone();
            if models.iter().any(|model| model.label == label) {
                return Err(node.problem(format!("two models are called `{label}`")));
            }
            let lineage = reader.stage(node, "from", &["predict"])?.expected();
            let needed = models.first().map_or(&[][..], |first| &first.lineage.observables);
            if let Some(name) = needed.iter().find(|name| !lineage.observables.contains(name)) {
                let cause = format!("`{stage}` expects no τ of `{name}`, as `{}` does", self.from);
                return Err(node.fault("from", cause));
            }
            let in_place_of = self.in_place_of.clone();
            models.push(Model { stage: stage.clone(), label, lineage, in_place_of });
        }
        Ok(models)
    }
}
