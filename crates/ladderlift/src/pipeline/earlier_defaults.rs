//! The defaults under which earlier releases ran a file, so that their results can still be checked.

use std::path::Path;

use ladderlift_stages::yaml::{Node, parse_yaml};
use ladderlift_tables::store::Recipe;
use serde_json::{Value, json};

/// Up to this version, `import` took a file's energy as it was.
const IMPORT_WITHOUT_PV: u32 = 2;

/// The `stages`, each with the defaults of the result that is `recorded` under its name.
pub(crate) fn as_recorded(stages: &Node, recorded: impl Fn(&str) -> Option<Recipe>) -> Node {
    let mut all = stages.clone();
    for stage in stages.entries().unwrap_or_default() {
        let kind = stage.value.at("kind").text().unwrap_or_default();
        if let Some(recipe) = recorded(&stage.key).filter(|own| own.kind.eq_ignore_ascii_case(kind))
        {
            all = all.with(&stage.key, &with_earlier_defaults(&stage.value, &recipe));
        }
    }
    all
}

/// Today's `recipe`, as an earlier `version` of its kind would have recorded it.
pub(crate) fn at_version(recipe: &Recipe, version: u32) -> Recipe {
    let mut earlier = Recipe { kind_version: version, ..recipe.clone() };
    // Version 1 of `predict` had no memory, and so no key that turns it off.
    if let Some(keys) =
        earlier.settings.as_object_mut().filter(|_| recipe.kind == "predict" && version == 1)
    {
        keys.remove("memory");
    }
    earlier
}

/// The `stage` with the earlier defaults written out, where its result's `recipe` shows that it ran with them.
fn with_earlier_defaults(stage: &Node, recipe: &Recipe) -> Node {
    let (kind, recorded) = (recipe.kind.as_str(), &recipe.settings);
    if kind == "import" && recipe.kind_version <= IMPORT_WITHOUT_PV {
        unless_given(stage, "pressure", &json!("0"))
    } else if kind == "sample" {
        let from_an_end = recorded["start"] == "coldest" || recorded["start"] == "hottest";
        let origin = json!(if from_an_end { "reference" } else { "random" });
        let counts = [("chains", 1), ("burn_in", 0), ("equilibration", 0)].into_iter();
        let counts = counts.filter(|&(key, count)| recorded[key] == count);
        let keys = counts.map(|(key, count)| (key, json!(count)));
        let has_all_rungs = ["trajectory_every", "trajectory_rung", "trajectory_kelvin"]
            .map(|key| recorded[key].is_null())
            == [false, true, true];
        keys.chain(recorded["origin"].is_null().then_some(("origin", origin)))
            .chain(has_all_rungs.then_some(("trajectory_rung", json!("all"))))
            .fold(stage.clone(), |stage, (key, value)| unless_given(&stage, key, &value))
    } else if kind == "weights" && had_two_rungs(stage, recorded) {
        stage.with("ladder", &unless_given(stage.at("ladder"), "rungs", &json!(2)))
    } else {
        stage.clone()
    }
}

fn had_two_rungs(stage: &Node, recorded: &Value) -> bool {
    let is_range = |unit| stage.at("ladder").get(unit).is_some();
    recorded["tuning"].is_null()
        && recorded["ladder"]["2"].is_object()
        && ["beta", "kelvin", "field"].into_iter().any(is_range)
}

fn unless_given(map: &Node, key: &str, value: &Value) -> Node {
    let text = json!({"version": 1, key: value}).to_string();
    let written = parse_yaml(Path::new(key), text.as_bytes()).expect("this JSON is valid YAML");
    map.with(key, map.get(key).unwrap_or(written.at(key)))
}
