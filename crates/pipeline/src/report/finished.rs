//! A pipeline's results that are up to date, and how a page refers to them.

use std::collections::BTreeMap;
use std::path::Path;

use ladderlift_figures::Phrase;

use crate::plan::Planned;
use crate::stage::Inputs;
use crate::store::Stored;
use crate::{Pipeline, Runner};

pub(super) struct Finished<'a> {
    pub(super) pipeline: &'a Pipeline,
    pub(super) results: BTreeMap<String, Stored>,
    /// Whether the page is that of `reproduce`, one folder up.
    pub(super) gathered: bool,
}

impl<'a> Finished<'a> {
    pub(super) fn alone(pipeline: &'a Pipeline, out: &Path) -> Self {
        Self { pipeline, results: Runner::new(out).up_to_date(pipeline), gathered: false }
    }

    pub(super) fn gathered(pipeline: &'a Pipeline, out: &Path) -> Self {
        Self { gathered: true, ..Self::alone(pipeline, out) }
    }

    pub(super) fn stages(&self) -> impl Iterator<Item = (&'a Planned, &Stored)> {
        let stages = self.pipeline.stages.iter();
        stages.filter_map(|planned| Some((planned, self.results.get(&planned.name)?)))
    }

    pub(super) fn of_kind(&self, kind: &str) -> impl Iterator<Item = (&'a Planned, &Stored)> {
        self.stages().filter(move |(planned, _)| planned.kind.name == kind)
    }

    pub(super) fn inputs(&self) -> Inputs<'_> {
        self.results.iter().map(|(name, stored)| (name.as_str(), stored)).collect()
    }

    /// The stage's folder, from that of the page.
    pub(super) fn path_of(&self, stage: &str) -> String {
        if self.gathered { format!("{}/{stage}", self.pipeline.name) } else { stage.into() }
    }

    /// Links to the tables, figures and texts of a stage, but not to its samples.
    pub(super) fn links(&self, stage: &str) -> impl Iterator<Item = Phrase> {
        let names =
            self.results.get(stage).into_iter().flat_map(|stored| stored.manifest.files.keys());
        names.filter(|name| !name.contains('/') && !name.ends_with(".json")).map(move |name| {
            Phrase::from(format!("{stage}/{name}"))
                .to_file(&format!("{}/{name}", self.path_of(stage)))
        })
    }

    /// The command that makes the result of `stage`, and all that it needs.
    pub(super) fn command(&self, stage: &str) -> String {
        let Pipeline { file, name, scale, .. } = self.pipeline;
        let (program, file) = match self.gathered {
            true => ("cargo xtask", format!("pipelines/{name}.yaml")),
            false => ("ladderlift", file.file_name().unwrap_or_default().display().to_string()),
        };
        let file = if file.starts_with('-') { format!("./{file}") } else { file };
        format!(
            "{program} run {} --scale {scale} --stage {} --out again",
            quoted(&file),
            quoted(stage)
        )
    }
}

/// One word of a POSIX shell.
fn quoted(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || "/-_.".contains(c)) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
