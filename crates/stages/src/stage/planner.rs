//! Builds each stage after those that it names.

use std::collections::BTreeMap;

use ladderlift_userdata::{Problem, limits, unknown};

use crate::stage::kind::Kind;
use crate::stage::plan::Planned;
use crate::stage::reader::{Built, Chosen, Reader, Stages};
use crate::yaml::{Node, Scale};

struct Planner<'a> {
    stages: &'a Node,
    kinds: &'static [Kind],
    scale: Scale,
    chosen: &'a Chosen,
    planned: Vec<Planned>,
    /// The stages being built, each waiting for the next.
    path: Vec<String>,
}

/// The `stages` at a `scale`, each after those that it reads, and each of one of these `kinds`.
pub fn plan(
    stages: &Node,
    kinds: &'static [Kind],
    scale: Scale,
    chosen: &Chosen,
) -> Result<Vec<Planned>, Problem> {
    let entries = stages.entries().map_err(|problem| problem.under("stages"))?;
    if !(1..=limits::STAGES).contains(&entries.len()) {
        return Err(stages
            .problem(format!("a pipeline has from 1 stage to the limit of {}", limits::STAGES)));
    }
    for (index, entry) in entries.iter().enumerate() {
        let twin = entries[..index]
            .iter()
            .find(|other| other.key.to_lowercase() == entry.key.to_lowercase());
        let cause = match twin {
            Some(twin) => {
                format!("`{}` and `{}` would share a folder on some systems", twin.key, entry.key)
            }
            None if is_folder_name(&entry.key) => continue,
            None => format!(
                "the stage name `{}` must stay inside the output folder: use up to 100 letters, digits, spaces and `-_.+=`, \
                 starting with a letter or a digit",
                entry.key
            ),
        };
        return Err(Problem::new(cause).at(&entry.place));
    }
    let mut planner =
        Planner { stages, kinds, scale, chosen, planned: Vec::new(), path: Vec::new() };
    for entry in entries {
        planner.build(&entry.key)?;
    }
    Ok(planner.planned)
}

fn is_folder_name(name: &str) -> bool {
    name.len() <= 100
        && name.starts_with(char::is_alphanumeric)
        && !name.ends_with('.')
        && name.chars().all(|c| c.is_alphanumeric() || " -_.+=".contains(c))
}

impl Planner<'_> {
    /// The stage's place in the plan.
    fn build(&mut self, name: &str) -> Result<usize, Problem> {
        if let Some(index) = self.planned.iter().position(|planned| planned.name == name) {
            return Ok(index);
        }
        if let Some(first) = self.path.iter().position(|waiting| waiting == name) {
            return Err(Problem::new(format!(
                "the stages form a cycle: {} → {name}",
                self.path[first..].join(" → ")
            )));
        }
        let Some(node) = self.stages.get(name) else {
            let known = self.stages.entries()?.iter().map(|entry| &entry.key);
            return Err(Problem::new(unknown("stage", name, known)));
        };
        let (kind, settings) = node.at_scale(self.scale)?.split_off("kind")?;
        let kind_name = kind.text().map_err(|problem| problem.under("kind"))?;
        let found = self.kinds.iter().find(|known| known.name.eq_ignore_ascii_case(kind_name));
        let kind = found.ok_or_else(|| {
            kind.problem(unknown("kind", kind_name, self.kinds.iter().map(|kind| kind.name)))
        })?;

        self.path.push(name.into());
        let mut reader = Reader {
            scale: self.scale,
            chosen: self.chosen.get(name),
            stages: self,
            inputs: Vec::new(),
            input_files: BTreeMap::new(),
        };
        let stage =
            (kind.build)(&settings, &mut reader).map_err(|problem| problem.at(&node.place))?;
        let Reader { inputs, input_files, .. } = reader;
        self.path.pop();
        self.planned.push(Planned { name: name.into(), kind, stage, inputs, input_files });
        Ok(self.planned.len() - 1)
    }
}

impl Stages for Planner<'_> {
    fn built(&mut self, name: &str) -> Result<Built, Problem> {
        let index = self.build(name)?;
        let Planned { kind, stage, inputs, .. } = &self.planned[index];
        let (lineage, first_input) = (stage.lineage().cloned(), inputs.first().cloned());
        Ok(Built { kind: kind.name, lineage, first_input })
    }

    fn any_of(&self, kinds: &[&str]) -> Option<&str> {
        let fits = |kind: &Node| kind.text().is_ok_and(|kind| kinds.contains(&kind));
        let mut entries = self.stages.entries().ok()?.iter();
        Some(&entries.find(|entry| entry.value.get("kind").is_some_and(fits))?.key)
    }
}
