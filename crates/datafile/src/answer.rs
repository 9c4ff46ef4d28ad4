//! The answer to a question about a user's file.

use std::path::Path;

use ladderlift_figures::Figure;
use ladderlift_input::{InputError, Problem};
use ladderlift_store::{Failure, Table, files};

use crate::columns::read::shown;
use crate::columns::source::SourceFile;
use crate::data_file::DataFile;
use crate::rows::Rows;

/// What was found in a [`DataFile`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Answer {
    /// Each table, with its name.
    pub tables: Vec<(&'static str, Table)>,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// Why some of what was asked has no answer, if so.
    pub failure: Option<String>,
    /// What limits the run that `predict` recommends, in plain words.
    pub advice: Option<String>,
    pub(crate) figure: Option<Figure>,
}

impl DataFile {
    pub(crate) fn answer(
        &self,
        ask: impl FnOnce(&Rows) -> Result<Answer, Problem>,
    ) -> Result<Answer, InputError> {
        let answer = || {
            let mut sources = SourceFile::read(&self.path)?;
            if let Some(path) = &self.energies {
                sources.extend(SourceFile::read(path).map_err(|problem| problem.in_file(path))?);
            }
            let rows = Rows::new(self, sources)?;
            let mut answer = ask(&rows)?;
            answer.warnings.splice(..0, rows.source.warnings);
            Ok(answer)
        };
        answer().map_err(|problem: Problem| problem.into_error(shown(&self.path)))
    }
}

impl Answer {
    /// The table of this name.
    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.0 == name).map(|table| &table.1)
    }

    /// Writes the answer's figure: as PNG or PDF if the `path` ends so, and else as SVG.
    pub fn plot(&self, path: &Path) -> Result<(), Failure> {
        let figure =
            self.figure.as_ref().ok_or_else(|| Failure::other("there is nothing to plot"))?;
        let bytes = match path.extension().map(|end| end.to_ascii_lowercase()) {
            Some(end) if end == "png" => figure.png().map_err(Failure::other)?,
            Some(end) if end == "pdf" => figure.pdf().map_err(Failure::other)?,
            _ => figure.svg().into(),
        };
        files::write(&Path::new(".").join(path), &bytes)
    }
}
