//! Results that an earlier release made under other defaults.
//!
//! While the file still gives such a result under the defaults of its time, it stays up to date.
//! A stage that has to run gets today's.

use std::collections::BTreeMap;

use ladderlift_stages::stage::{Monitor, Planned};
use ladderlift_tables::store::{Recipe, Store};

use crate::pipeline::listener::Listener;
use crate::pipeline::load::Pipeline;
use crate::pipeline::reasons;
use crate::pipeline::run_error::RunError;
use crate::pipeline::session::Session;

type Forces<'a> = &'a dyn Fn(&Planned) -> bool;

impl Pipeline {
    /// This pipeline with the earlier defaults that keep results in a `store` up to date, unless the
    /// run `forces` those; none if there are no such results.
    pub(crate) fn keeping_earlier_results(
        &self,
        store: &Store,
        monitor: Listener<'_>,
        forces: Forces<'_>,
    ) -> Result<Option<Self>, RunError> {
        let random = self.plan.stages.iter().filter(|planned| planned.kind.random);
        let mut recorded = BTreeMap::from_iter(
            random.filter_map(|own| Some((&*own.name, earlier_recipe(own, store)?))),
        );
        if recorded.is_empty() {
            return Ok(None);
        }
        let today = self.done(store, monitor, forces)?;
        recorded.retain(|name, _| !today.contains(&(*name).into()));
        // The file may have been edited into one that those defaults do not allow.
        let Ok(then) = self.with_defaults_of(&recorded) else { return Ok(None) };
        let done = then.done(store, monitor, forces)?;
        recorded.retain(|name, _| done.contains(&(*name).into()));
        for planned @ Planned { name, .. } in &self.plan.stages {
            let Some(old) = recorded.get(name.as_str()) else { continue };
            let new = Recipe { settings: planned.settings(), ..old.clone() };
            monitor.warn(&format!(
                "{name}: its result stays, though an earlier release made it under other defaults ({}); \
                 `--stage {} --force` runs it under today's",
                reasons::differences(old, &new).join("; "),
                ladderlift_report::page::shell_word(name)
            ));
        }
        Ok((!recorded.is_empty()).then(|| self.with_defaults_of(&recorded)).transpose()?)
    }

    /// This pipeline with the defaults that made each published result, whether or not it is up to date.
    pub(crate) fn with_recorded_defaults(&self, store: &Store) -> Result<Self, RunError> {
        let recipe = |own: &Planned| {
            let recipe = store.result(&own.name).ok()??.manifest.recipe;
            (recipe.kind == own.kind.name).then_some(recipe)
        };
        let recorded = self.plan.stages.iter().filter_map(|own| Some((&*own.name, recipe(own)?)));
        Ok(self.with_defaults_of(&recorded.collect())?)
    }

    /// The stages with random numbers that are up to date.
    fn done(
        &self,
        store: &Store,
        monitor: Listener<'_>,
        forces: Forces<'_>,
    ) -> Result<Vec<String>, RunError> {
        let tuned = self.on_tuned_ladders(store, monitor)?;
        let pipeline = tuned.as_ref().unwrap_or(self);
        let mut session = Session::new(pipeline, store, monitor);
        for planned in pipeline.plan.stages.iter().filter(|planned| planned.kind.random) {
            session.assess(planned, forces(planned));
        }
        Ok(session.into_whole().into_keys().collect())
    }
}

/// The recipe of the stage's result from an earlier release, if it has other settings than today's.
fn earlier_recipe(planned: &Planned, store: &Store) -> Option<Recipe> {
    let published = store.result(&planned.name).ok().flatten();
    let mut all = published.into_iter().chain(store.set_aside(&planned.name));
    let recipe = all.find(|stored| stored.manifest.has_earlier_defaults())?.manifest.recipe;
    (recipe.kind == planned.kind.name && recipe.settings != planned.settings()).then_some(recipe)
}
