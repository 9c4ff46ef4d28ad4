//! A pipeline as its stored results decide it.
//!
//! A result that an earlier release made under other defaults stays up to date, while the file still
//! gives it under those. A stage that has to run gets today's.

use std::collections::BTreeMap;

use ladderlift_report::page::shell_word;
use ladderlift_stages::stage::{Chosen, Monitor, Planned};
use ladderlift_tables::store::{Recipe, Store};

use crate::pipeline::earlier_defaults::as_recorded;
use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::Runner;
use crate::pipeline::session::Session;
use crate::pipeline::states::State;

impl Runner<'_> {
    pub(crate) fn settled(&self, pipeline: &Pipeline, store: &Store) -> Result<Pipeline, RunError> {
        self.keeping_earlier_results(pipeline, store)?.on_tuned_ladders(store)
    }

    /// The `pipeline` with the earlier defaults that keep results in a `store` up to date, unless
    /// this run forces those.
    pub(crate) fn keeping_earlier_results(
        &self,
        pipeline: &Pipeline,
        store: &Store,
    ) -> Result<Pipeline, RunError> {
        let random = pipeline.plan.stages.iter().filter(|planned| planned.kind.random);
        let mut recorded = BTreeMap::from_iter(
            random.filter_map(|own| Some((own.name.clone(), earlier_recipe(own, store)?))),
        );
        if recorded.is_empty() {
            return Ok(pipeline.clone());
        }
        let with_defaults_of = |recorded: &BTreeMap<String, Recipe>| {
            let stages = as_recorded(&pipeline.stages, |name| recorded.get(name).cloned());
            pipeline.planned_from(stages, &Chosen::new())
        };
        let today = self.done(pipeline, store)?;
        recorded.retain(|name, _| !today.contains(name));
        // The file may have been edited into one that those defaults do not allow.
        let Ok(then) = with_defaults_of(&recorded) else { return Ok(pipeline.clone()) };
        let done = self.done(&then, store)?;
        recorded.retain(|name, _| done.contains(name));
        for planned @ Planned { name, .. } in &pipeline.plan.stages {
            let Some(old) = recorded.get(name) else { continue };
            let new = Recipe { settings: planned.settings(), ..old.clone() };
            self.warn(&format!(
                "{name}: its result stays, though an earlier release made it under other defaults ({}); \
                 `--stage {} --force` runs it under today's",
                new.differences_from(old).join("; "),
                shell_word(name)
            ));
        }
        Ok(with_defaults_of(&recorded)?)
    }

    /// The stages with random numbers that are up to date.
    fn done(&self, pipeline: &Pipeline, store: &Store) -> Result<Vec<String>, RunError> {
        let pipeline = pipeline.on_tuned_ladders(store)?;
        let mut session = Session::new(&pipeline, store);
        let random = pipeline.plan.stages.iter().filter(|planned| planned.kind.random);
        let reports = random.map(|planned| session.assess(planned, self.forces(planned)));
        Ok(reports.filter(|own| own.state == State::Done).map(|own| own.name).collect())
    }
}

/// The recipe of the stage's result from an earlier release, if it has other settings than today's.
fn earlier_recipe(planned: &Planned, store: &Store) -> Option<Recipe> {
    let published = store.result(&planned.name).ok().flatten();
    let mut all = published.into_iter().chain(store.set_aside(&planned.name));
    let recipe = all.find(|stored| stored.manifest.has_earlier_defaults())?.manifest.recipe;
    (recipe.kind == planned.kind.name && recipe.settings != planned.settings()).then_some(recipe)
}
