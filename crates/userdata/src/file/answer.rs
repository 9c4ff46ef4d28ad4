//! The answer to a question about a user's file.

use ladderlift_autocorrelation::Point;
use ladderlift_tables::store::{Table, table_of};

use crate::file::data_file::DataFile;
use crate::file::needs::Needs;
use crate::formats::read::shown;
use crate::{Cells, Found, InputError, Layout, Problem, Rows};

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
    /// C(t) of the column whose τ was asked for.
    pub correlation: Vec<Point>,
}

impl DataFile {
    pub(crate) fn answer(
        &self,
        needs: &Needs<'_>,
        ask: impl FnOnce(&Layout, &Rows) -> Result<Answer, Problem>,
    ) -> Result<Answer, InputError> {
        let answer = || {
            let layout = self.layout();
            let files = self.gather(needs, &mut |_, _| Ok(()))?;
            let mut rows = if needs.energy {
                Rows::tempered(&layout, files)
            } else {
                Rows::new(&layout, files)
            }?;
            // The times have done their work, and are as large as any other column.
            for column in rows.source.columns.iter_mut().filter(|_| !needs.all) {
                if column.heading.is_counter()
                    && !needs.names(self, &column.heading, column.position)
                {
                    column.cells = Cells::default();
                }
            }
            let mut answer = ask(&layout, &rows)?;
            answer.warnings.splice(..0, rows.source.warnings);
            Ok(answer)
        };
        answer().map_err(|problem: Problem| problem.into_error(shown(&self.path)))
    }
}

impl Answer {
    pub(crate) fn of(Found { tables, warnings, failure, advice }: Found) -> Self {
        let tables = tables.into_iter().map(|(name, sheet)| (name, table_of(sheet))).collect();
        Self { tables, warnings, failure, advice, correlation: Vec::new() }
    }

    /// The table of this name.
    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.0 == name).map(|table| &table.1)
    }
}
