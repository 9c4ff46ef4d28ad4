//! The keys `include` and `rename`: a pipeline file on top of another.

use std::path::{Path, PathBuf};

use ladderlift_userdata::{Problem, limits, read_file, unknown};

use crate::yaml::document::parse_yaml;
use crate::yaml::node::{Content, MapEntry, Node};

/// The tree of a pipeline `file`, laid over the files that it includes.
pub fn read_pipeline(file: &Path) -> Result<Node, Problem> {
    read_within(file, &mut Vec::new())
}

/// `waiting` holds the files that include this one.
fn read_within(file: &Path, waiting: &mut Vec<PathBuf>) -> Result<Node, Problem> {
    let root = parse_yaml(file, &read_file(file, limits::YAML_BYTES)?)?;
    let Some(included) = root.get("include") else {
        return match root.get("rename") {
            Some(_) => {
                Err(root.fault("rename", "it renames included stages, so it needs `include`"))
            }
            None => Ok(root),
        };
    };
    let identity = file.canonicalize().unwrap_or_else(|_| file.into());
    if waiting.contains(&identity) {
        return Err(root.fault("include", "the files include each other in a circle"));
    }
    waiting.push(identity);
    let path = included.path().map_err(|problem| problem.under("include"))?;
    let mut base = read_within(&path, waiting).map_err(|problem| problem.at(&included.place))?;
    if let Some(names) = root.get("rename") {
        let stages =
            renamed(base.at("stages"), names).map_err(|problem| problem.under("rename"))?;
        base = base.with("stages", &stages);
    }
    if let Some(changes) = root.get("stages") {
        check_changes(changes, base.at("stages"))?;
    }
    Ok(laid_over(&root, &base))
}

/// A stage that names no `kind` must be an included one.
fn check_changes(changes: &Node, included: &Node) -> Result<(), Problem> {
    let known = included.entries()?.iter().map(|stage| &stage.key);
    let is_stray =
        |own: &&MapEntry| own.value.get("kind").is_none() && included.get(&own.key).is_none();
    match changes.entries().map_err(|problem| problem.under("stages"))?.iter().find(is_stray) {
        Some(own) => Err(Problem::new(unknown("included stage", &own.key, known)).at(&own.place)),
        None => Ok(()),
    }
}

fn renamed(stages: &Node, names: &Node) -> Result<Node, Problem> {
    let (before, mut after) = (stages.entries()?, stages.entries()?.to_vec());
    for MapEntry { key, place, value } in names.entries()? {
        let Some(index) = before.iter().position(|stage| stage.key == *key) else {
            let known = before.iter().map(|stage| &stage.key);
            return Err(Problem::new(unknown("stage", key, known)).at(place));
        };
        let name = value.text()?;
        if after.iter().any(|stage| stage.key == name) {
            return Err(value.problem(format!("another stage is called `{name}`")));
        }
        (after[index].key, after[index].place) = (name.into(), place.clone());
    }
    Ok(stages.holding(Content::Map(after)))
}

/// Maps are merged key by key, and a key with no value is removed. Anything else is replaced, and
/// so is a map of another `kind`.
fn laid_over(top: &Node, base: &Node) -> Node {
    let kind = |node: &Node| Some(node.get("kind")?.text().ok()?.to_lowercase());
    let base = &if top.is_by_scale() { base.at_every_scale() } else { base.clone() };
    let (Ok(changes), Ok(entries)) = (top.entries(), base.entries()) else { return top.clone() };
    if kind(top).is_some() && kind(top) != kind(base) {
        return top.clone();
    }
    let mut entries = entries.to_vec();
    for change in changes {
        match (entries.iter().position(|entry| entry.key == change.key), &change.value.content) {
            (Some(index), Content::Empty) => drop(entries.remove(index)),
            (Some(index), _) => {
                entries[index].value = laid_over(&change.value, &entries[index].value)
            }
            (None, _) => entries.push(change.clone()),
        }
    }
    top.holding(Content::Map(entries))
}
