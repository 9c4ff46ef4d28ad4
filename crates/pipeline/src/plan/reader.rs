//! Builds each stage after those that it names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Planned;
use crate::Scale;
use crate::input::{self, Node, Problem, limits, unknown};
use crate::stage::Lineage;
use crate::stages::KINDS;
use crate::store::files;

struct Planner<'a> {
    stages: &'a Node,
    file: &'a Path,
    scale: Scale,
    planned: Vec<Planned>,
    /// The stages being built, each waiting for the next.
    path: Vec<String>,
}

pub(super) fn plan(stages: &Node, file: &Path, scale: Scale) -> Result<Vec<Planned>, Problem> {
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
        return Err(Problem::new(cause).on_line(entry.line));
    }
    let mut planner = Planner { stages, file, scale, planned: Vec::new(), path: Vec::new() };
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
            return Err(Problem::new(unknown(
                "stage",
                name,
                self.stages.entries()?.iter().map(|entry| &entry.key),
            )));
        };
        let (kind, settings) = node.at_scale(self.scale)?.split_off("kind")?;
        let kind_name = kind.text().map_err(|problem| problem.under("kind"))?;
        let found = KINDS.iter().find(|known| known.name.eq_ignore_ascii_case(kind_name));
        let kind = found.ok_or_else(|| {
            kind.problem(unknown("kind", kind_name, KINDS.iter().map(|kind| kind.name)))
        })?;

        self.path.push(name.into());
        let mut reader = Reader { planner: self, inputs: Vec::new(), input_files: BTreeMap::new() };
        let stage =
            (kind.build)(&settings, &mut reader).map_err(|problem| problem.on_line(node.line))?;
        let Reader { inputs, input_files, .. } = reader;
        self.path.pop();
        self.planned.push(Planned { name: name.into(), kind, stage, inputs, input_files });
        Ok(self.planned.len() - 1)
    }
}

/// What a stage being built may ask for. Whatever it asks for becomes one of its inputs.
pub(crate) struct Reader<'r, 'a> {
    planner: &'r mut Planner<'a>,
    inputs: Vec<String>,
    input_files: BTreeMap<String, String>,
}

impl Reader<'_, '_> {
    pub(crate) fn scale(&self) -> Scale {
        self.planner.scale
    }

    /// The lineage of the stage that `key` names, which must be of one of these `kinds`.
    pub(crate) fn stage(
        &mut self,
        settings: &Node,
        key: &str,
        kinds: &[&str],
    ) -> Result<Lineage, Problem> {
        self.stage_and_kind(settings, key, kinds).map(|(lineage, _)| lineage)
    }

    /// The lineage of the stage that `samples` names, which must have rungs and energies.
    pub(crate) fn samples_on_a_ladder(&mut self, settings: &Node) -> Result<Lineage, Problem> {
        let lineage = self.stage(settings, "samples", &["sample", "import"])?;
        if lineage.ladders.is_empty() {
            return Err(settings.fault(
                "samples",
                "the imported file has no columns of energy and of β or temperature",
            ));
        }
        Ok(lineage)
    }

    pub(crate) fn stage_and_kind(
        &mut self,
        settings: &Node,
        key: &str,
        kinds: &[&str],
    ) -> Result<(Lineage, &'static str), Problem> {
        self.named(settings.at(key), key, kinds)
    }

    /// Like `stage`, for a `key` that may list several.
    pub(crate) fn stages(
        &mut self,
        settings: &Node,
        key: &str,
        kinds: &[&str],
    ) -> Result<Vec<Lineage>, Problem> {
        settings.at(key).items().iter().map(|node| Ok(self.named(node, key, kinds)?.0)).collect()
    }

    fn named(
        &mut self,
        node: &Node,
        key: &str,
        kinds: &[&str],
    ) -> Result<(Lineage, &'static str), Problem> {
        let name = node.text()?;
        let index = self.planner.build(name).map_err(|problem| problem.on_line(node.line))?;
        let planned = &self.planner.planned[index];
        let Some(lineage) = planned.stage.lineage().filter(|_| kinds.contains(&planned.kind.name))
        else {
            let fitting = self.planner.stages.entries()?.iter().find(|entry| {
                entry
                    .value
                    .get("kind")
                    .is_some_and(|kind| kind.text().is_ok_and(|kind| kinds.contains(&kind)))
            });
            let hint = fitting.map_or(String::new(), |entry| format!(", such as `{}`", entry.key));
            let (found, wanted) = (planned.kind.name, kinds[0]);
            let cause = format!(
                "`{name}` is of the kind `{found}`; one of the kind `{wanted}` is needed{hint}"
            );
            return Err(node.problem(cause).under(key));
        };
        if !self.inputs.contains(&planned.name) {
            self.inputs.push(planned.name.clone());
        }
        Ok((lineage.clone(), planned.kind.name))
    }

    /// The first stage that the planned `stage` reads, which then is an input of this one too.
    pub(crate) fn first_input_of(&mut self, stage: &str) -> Option<String> {
        let planned = self.planner.planned.iter().find(|planned| planned.name == stage)?;
        let input = planned.inputs.first()?.clone();
        self.inputs.extend((!self.inputs.contains(&input)).then(|| input.clone()));
        Some(input)
    }

    /// The path and the bytes of the file that `key` names, relative to the pipeline file.
    pub(crate) fn file(
        &mut self,
        settings: &Node,
        key: &str,
        limit: u64,
    ) -> Result<(PathBuf, Vec<u8>), Problem> {
        let (path, bytes) = self.unhashed_file(settings, key, limit)?;
        self.input_files.insert(key.into(), files::hash(&bytes));
        Ok((path, bytes))
    }

    /// Like `file`, for a stage that puts what it reads there into its settings.
    pub(crate) fn unhashed_file(
        &self,
        settings: &Node,
        key: &str,
        limit: u64,
    ) -> Result<(PathBuf, Vec<u8>), Problem> {
        let node = settings.at(key);
        let path = self.planner.file.with_file_name("").join(node.text()?);
        let bytes = input::read_file(&path, limit)
            .map_err(|problem| problem.on_line(node.line).under(key))?;
        Ok((path, bytes))
    }
}
