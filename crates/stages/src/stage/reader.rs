//! What a stage may ask for while it is built: other stages, and files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ladderlift_tables::records::Swept;
use ladderlift_tables::store::files;
use ladderlift_userdata::{Problem, open_file, read_file};

use crate::stage::lineage::Lineage;
use crate::stage::system::System;
use crate::yaml::{Node, Scale};

/// What a stage's result decides of the stages that read it.
#[derive(Default)]
pub struct Choices {
    /// β of each rung of the ladders that it has tuned, each with the swept values of its model.
    pub(crate) ladders: Vec<(Swept, Vec<f64>)>,
    /// Its models, in order, if it has prepared them.
    pub(crate) systems: Vec<Arc<dyn System>>,
}

/// The choices, by the name of their stage.
pub type Chosen = BTreeMap<String, Choices>;

/// A stage that has been built, as the stages that read it see it.
pub(crate) struct Built {
    pub(crate) kind: &'static str,
    pub(crate) lineage: Option<Lineage>,
    pub(crate) first_input: Option<String>,
}

/// The stages of a file.
pub(crate) trait Stages {
    /// Builds the stage, unless that has been done.
    fn built(&mut self, name: &str) -> Result<Built, Problem>;

    /// The name of any stage of one of these `kinds`.
    fn any_of(&self, kinds: &[&str]) -> Option<&str>;
}

/// Whatever a stage asks for here becomes one of its inputs.
pub struct Reader<'a> {
    pub(crate) stages: &'a mut dyn Stages,
    pub scale: Scale,
    /// What this stage has chosen, if its result is up to date.
    pub chosen: Option<&'a Choices>,
    pub(crate) inputs: Vec<String>,
    pub(crate) input_files: BTreeMap<String, String>,
}

impl Reader<'_> {
    /// The lineage of the stage that `key` names, which must be of one of these `kinds`.
    pub fn stage(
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
        if lineage.ladders().is_empty() {
            return Err(settings.fault(
                "samples",
                "the imported file has no columns of energy and of β or temperature",
            ));
        }
        Ok(lineage)
    }

    /// Like `samples_on_a_ladder`, for a stage that needs each value as it was measured.
    pub(crate) fn samples_to_reweight(&mut self, settings: &Node) -> Result<Lineage, Problem> {
        let lineage = self.samples_on_a_ladder(settings)?;
        if lineage.variants[0].rounds_rows() {
            let cause = "`storage: coarse` rounds them too much to reweight; use `lean`";
            return Err(settings.fault("samples", cause));
        }
        Ok(lineage)
    }

    pub fn stage_and_kind(
        &mut self,
        settings: &Node,
        key: &str,
        kinds: &[&str],
    ) -> Result<(Lineage, &'static str), Problem> {
        self.named(settings.at(key), key, kinds)
    }

    /// Like `stage`, for a `key` that may list several.
    pub fn stages(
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
        let Built { kind: found, lineage, .. } =
            self.stages.built(name).map_err(|problem| problem.at(&node.place))?;
        let Some(lineage) = lineage.filter(|_| kinds.contains(&found)) else {
            let hint = self
                .stages
                .any_of(kinds)
                .map_or(String::new(), |name| format!(", such as `{name}`"));
            let wanted = kinds[0];
            let cause = format!(
                "`{name}` is of the kind `{found}`; one of the kind `{wanted}` is needed{hint}"
            );
            return Err(node.problem(cause).under(key));
        };
        self.depend_on(name);
        Ok((lineage, found))
    }

    fn depend_on(&mut self, stage: &str) {
        if self.inputs.iter().all(|input| input != stage) {
            self.inputs.push(stage.into());
        }
    }

    /// The first stage that the planned `stage` reads, with its lineage. It becomes an input too.
    pub fn first_input_of(&mut self, stage: &str) -> Option<(String, Lineage)> {
        let input = self.stages.built(stage).ok()?.first_input?;
        self.depend_on(&input);
        let lineage = self.stages.built(&input).ok()?.lineage?;
        Some((input, lineage))
    }

    /// The path and the bytes of the file that `key` names, relative to the file that has the key.
    pub fn file(
        &mut self,
        settings: &Node,
        key: &str,
        limit: u64,
    ) -> Result<(PathBuf, Vec<u8>), Problem> {
        let (path, bytes) = self.unhashed_file(settings, key, limit)?;
        self.note(key, &path, files::hash(&bytes));
        Ok((path, bytes))
    }

    /// Makes an input of the file at `path`, which is one of those that an `item` of `key` stands for.
    pub(crate) fn depend_on_file(
        &mut self,
        item: &Node,
        key: &str,
        path: &Path,
        limit: u64,
    ) -> Result<(), Problem> {
        let hash = open_file(path, limit).and_then(|_| match path.is_file() {
            true => files::hash_of_file(path).map_err(Problem::new),
            false => Err(Problem::new(format!("{} is no plain file", path.display()))),
        });
        self.note(key, path, hash.map_err(|problem| problem.at(&item.place).under(key))?);
        Ok(())
    }

    fn note(&mut self, key: &str, path: &Path, own: String) {
        // The hashes of a key's files are chained. A folder's name may hold values, as `chain=3` does.
        let hash = match self.input_files.get(key) {
            Some(earlier) => {
                let folders =
                    path.iter().filter_map(|name| name.to_str().filter(|name| name.contains('=')));
                files::hash(format!("{earlier} {own} {}", String::from_iter(folders)).as_bytes())
            }
            None => own,
        };
        self.input_files.insert(key.into(), hash);
    }

    /// Like `file`, for a stage that puts what it reads there into its settings.
    pub fn unhashed_file(
        &self,
        settings: &Node,
        key: &str,
        limit: u64,
    ) -> Result<(PathBuf, Vec<u8>), Problem> {
        let node = settings.at(key);
        let path = node.path()?;
        let bytes =
            read_file(&path, limit).map_err(|problem| problem.at(&node.place).under(key))?;
        Ok((path, bytes))
    }
}
