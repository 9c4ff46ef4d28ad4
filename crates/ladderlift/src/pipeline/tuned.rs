//! Pipelines whose ladders tune themselves.
//!
//! A stage is planned from the ladder and the model that it reads. A tuned ladder is known only once
//! it has run, and so is a System that is built or flattened. So these tunings run first, and the file is then planned again with their results.

use ladderlift_stages::stage::{Chosen, Planned};
use ladderlift_tables::store::Store;

use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::session::Session;

impl Pipeline {
    /// This pipeline on those of its tuned ladders that are up to date in a `store`.
    pub(crate) fn on_tuned_ladders(&self, store: &Store) -> Result<Self, RunError> {
        let (tunings, mut chosen) = (tunings(&self.plan.stages), Chosen::new());
        let whole = Session::new(self, store).up_to_date(tunings.iter().copied());
        for planned in tunings {
            if let Some(stored) = whole.get(&planned.name) {
                chosen.insert(planned.name.clone(), planned.stage.choices(stored)?);
            }
        }
        if chosen.is_empty() {
            return Ok(self.clone());
        }
        Ok(self.planned_from(self.stages.clone(), &chosen)?)
    }
}

/// Those of the `stages` that choose their own rungs, or prepare their models.
pub(crate) fn tunings<'p>(stages: impl IntoIterator<Item = &'p Planned>) -> Vec<&'p Planned> {
    stages.into_iter().filter(|planned| planned.stage.makes_choices()).collect()
}
