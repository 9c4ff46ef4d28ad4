//! What can be asked of a user's file.

use ladderlift_tables::store::Table;

use super::{DataFile, Needs};
use crate::columns::Cells;
use crate::error::{InputError, Problem};
use crate::formats::shown;
use crate::questions::{Answer, Predicting, Reweighting, predict, reweight, tau};
use crate::rows::Rows;

type Answered = Result<Answer<Table>, InputError>;

impl DataFile {
    /// The table `tau`, of one row, and C(t). `tau` is in rows, and `tau_time`
    /// in the unit of the file's time or steps.
    ///
    /// Without a `column`, the file must have only one beside its counters. With `equilibrate`, a
    /// transient at the start is found and dropped.
    pub fn tau(&self, column: Option<&str>, equilibrate: bool) -> Answered {
        let needs =
            Needs { analysed: Vec::from_iter(column), all: column.is_none(), ..Needs::default() };
        self.answer(&needs, |rows| tau(&self.layout, rows, column, equilibrate))
    }

    /// The table `states`, by rising β, and as `wanted` also `at`, `averages` and `profile`.
    pub fn reweight(&self, wanted: &Reweighting) -> Answered {
        let analysed = wanted.averages.iter().chain(&wanted.profile).map(String::as_str).collect();
        let has_states = !wanted.potentials.is_empty();
        let needs = Needs { analysed, energy: !has_states, all: has_states };
        self.answer(&needs, |rows| reweight(&self.layout, rows, wanted))
    }

    /// The table `predictions`, of the ideal limit and of the times to expect with the pilot's memory.
    /// `recommendation` is one of its rows, and `weights` has that ladder. `memory` has τ of the
    /// energy at fixed temperatures. `tuned` is the ladder whose neighbours would reject equally
    /// often, with its weights, and `barrier` has its Λ.
    /// `states` and `crossings` describe the slow observables.
    pub fn predict(&self, wanted: &Predicting) -> Answered {
        let analysed = wanted.observables.iter().map(String::as_str).collect();
        let needs = Needs { analysed, energy: true, ..Needs::default() };
        self.answer(&needs, |rows| predict(&self.layout, rows, wanted))
    }

    fn answer(
        &self,
        needs: &Needs<'_>,
        ask: impl FnOnce(&Rows) -> Result<Answer, Problem>,
    ) -> Answered {
        let blame = |problem: Problem| problem.into_error(shown(&self.paths[0]));
        let rows = self.rows(needs).map_err(blame)?;
        let Answer { tables, warnings, failure, advice, correlation } =
            ask(&rows).map_err(blame)?;
        let tables = tables.into_iter().map(|(name, sheet)| (name, sheet.into())).collect();
        let warnings = [rows.source.warnings, warnings].concat();
        Ok(Answer { tables, warnings, failure, advice, correlation })
    }

    fn rows(&self, needs: &Needs<'_>) -> Result<Rows, Problem> {
        let arrange = if needs.energy { Rows::tempered } else { Rows::new };
        let mut rows = arrange(&self.layout, self.gather(needs, &mut |_, _| Ok(()))?)?;
        // The times have done their work, and are as large as any other column.
        for column in rows.source.columns.iter_mut().filter(|own| own.heading.is_counter()) {
            if !needs.all && !needs.names(&self.layout, &column.heading, column.position) {
                column.cells = Cells::default();
            }
        }
        Ok(rows)
    }
}
