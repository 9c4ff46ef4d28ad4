//! A stage at work: its inputs, its earlier result, and its output.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ladderlift_sampling::Seed;
use serde::Serialize;

use crate::Failure;
use crate::runner::Monitor;
use crate::store::{CaseRecord, Draft, Recipe, Store, Stored, files};
use crate::table::Table;

/// Results by the name of their stage.
pub(crate) type Inputs<'a> = BTreeMap<&'a str, &'a Stored>;

pub(crate) struct Work<'a> {
    pub(crate) name: &'a str,
    pub(crate) recipe: Recipe,
    pub(crate) store: &'a Store,
    pub(crate) inputs: Inputs<'a>,
    /// The result being replaced, from which unchanged cases may be taken.
    pub(crate) previous: Option<Stored>,
    /// Whether nothing at all may be taken from it.
    pub(crate) forced: bool,
    pub(crate) monitor: Monitor<'a>,
}

impl Work<'_> {
    pub(crate) fn input(&self, stage: &str) -> &Stored {
        self.inputs[stage]
    }

    /// The stage's name is part of it, so that two stages never share their random numbers.
    pub(crate) fn seed(&self) -> Seed {
        Seed::new(self.recipe.seed.unwrap_or(0)).child(self.name)
    }

    /// The key of one case, which depends on `what` and on nothing else in the settings.
    pub(crate) fn case_key(&self, what: &impl Serialize) -> String {
        files::hash_of_value(&(
            self.name,
            &self.recipe.kind,
            self.recipe.kind_version,
            self.recipe.seed,
            what,
        ))
    }

    /// Where a case keeps its unfinished work.
    pub(crate) fn case_folder(&self, key: &str) -> PathBuf {
        self.store.case_folder(self.name, key)
    }

    /// The earlier result, if it has the case `label` under the same key.
    pub(crate) fn previous_with(&self, label: &str, key: &str) -> Option<&Stored> {
        self.previous
            .as_ref()
            .filter(|stored| stored.manifest.cases.get(label).is_some_and(|case| case.key == key))
    }

    /// `None` in place of a file that is damaged, which is named on screen.
    pub(crate) fn unless_damaged<T>(
        &self,
        result: Result<Option<T>, Failure>,
    ) -> Result<Option<T>, Failure> {
        match result {
            Err(damage @ Failure::Damaged { .. }) => {
                self.monitor.warn(&format!("{damage}; making it again"));
                Ok(None)
            }
            other => other,
        }
    }
}

/// The result in the making.
pub(crate) struct Output {
    pub(crate) draft: Draft,
    pub(crate) cases: BTreeMap<String, CaseRecord>,
}

impl Output {
    pub(crate) fn table(&mut self, name: &str, table: &Table) -> Result<(), Failure> {
        self.draft.write(&format!("{name}.parquet"), &table.encode()?)
    }

    pub(crate) fn record(&mut self, label: String, key: String, warnings: Vec<String>) {
        self.cases.insert(label, CaseRecord { key, warnings, witness: None });
    }
}
