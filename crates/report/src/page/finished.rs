//! A pipeline's results that are up to date, and how a page refers to them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use ladderlift_figures::Phrase;
use ladderlift_stages::stage::{Inputs, Lineage, Plan, Planned};
use ladderlift_tables::store::Stored;

pub struct Finished {
    pub plan: Arc<Plan>,
    /// The pipeline's folder of results.
    pub folder: PathBuf,
    /// The results that are up to date, by stage.
    pub results: BTreeMap<String, Stored>,
    /// Whether the page is that of `reproduce`, one folder up.
    pub gathered: bool,
}

impl Finished {
    pub(crate) fn stages(&self) -> impl Iterator<Item = (&Planned, &Stored)> {
        let stages = self.plan.stages.iter();
        stages.filter_map(|planned| Some((planned, self.results.get(&planned.name)?)))
    }

    pub(crate) fn of_kind(&self, kind: &str) -> impl Iterator<Item = (&Planned, &Stored)> {
        self.stages().filter(move |(planned, _)| planned.kind.name == kind)
    }

    /// The stages of a `kind` that have cases, with their lineages.
    pub(crate) fn lineages(
        &self,
        kind: &str,
    ) -> impl Iterator<Item = (&Planned, &Lineage, &Stored)> {
        self.of_kind(kind)
            .filter_map(|(planned, stored)| Some((planned, planned.stage.lineage()?, stored)))
    }

    pub(crate) fn inputs(&self) -> Inputs<'_> {
        self.results.iter().map(|(name, stored)| (name.as_str(), stored)).collect()
    }

    /// The stage's folder, from that of the page.
    pub(crate) fn path_of(&self, stage: &str) -> String {
        let folder = self.folder.file_name().unwrap_or_default().display();
        if self.gathered { format!("{folder}/{stage}") } else { stage.into() }
    }

    /// Links to the tables, figures and texts of a stage, but not to its samples.
    pub(crate) fn links(&self, stage: &str) -> impl Iterator<Item = Phrase> {
        let names =
            self.results.get(stage).into_iter().flat_map(|stored| stored.manifest.files.keys());
        names.filter(|name| !name.contains('/') && !name.ends_with(".json")).map(move |name| {
            Phrase::from(format!("{stage}/{name}"))
                .to_file(&format!("{}/{name}", self.path_of(stage)))
        })
    }

    /// The command that makes the result of `stage`, and all that it needs.
    pub(crate) fn command(&self, stage: &str) -> String {
        let Plan { file, name, scale, .. } = &*self.plan;
        let (program, file) = match self.gathered {
            true => ("cargo xtask", format!("pipelines/{name}.yaml")),
            false => ("ladderlift", file.file_name().unwrap_or_default().display().to_string()),
        };
        format!(
            "{program} run {} --scale {scale} --stage {} --out again",
            shell_word(&file),
            shell_word(stage)
        )
    }
}

/// One word of a POSIX shell, which the program does not take for a flag.
pub fn shell_word(word: &str) -> String {
    let word = if word.starts_with('-') { &format!("./{word}") } else { word };
    // No path holds a zero byte, which is all that cannot be quoted.
    shlex::try_quote(word).unwrap_or_default().into()
}

/// Each file of a stage that is copied to the top, and the copy's path.
pub(crate) fn copies(planned: &Planned, stored: &Stored) -> Vec<(String, String)> {
    let (folder, files) = match planned.kind.name {
        "figure" => ("figures", ["figure.svg", "figure.png", "figure.pdf"]),
        "table" => ("tables", ["table.parquet", "table.tex", "table.md"]),
        "claims" if stored.manifest.files.contains_key("table.md") => {
            ("tables", ["models.parquet", "table.tex", "table.md"])
        }
        _ => return Vec::new(),
    };
    let copy = |file: &str| {
        let ending = file.rsplit('.').next().unwrap_or_default();
        (file.into(), format!("{folder}/{}.{ending}", planned.name))
    };
    files.map(copy).into()
}
