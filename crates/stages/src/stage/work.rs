//! A stage at work: its inputs, its earlier result, and its output.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ladderlift_sampling::Seed;
use ladderlift_tables::records::{ByCase, Record, Swept};
use ladderlift_tables::store::{CaseRecord, Draft, Failure, Recipe, Store, Stored, Table, files};
use serde::Serialize;
use serde_json::Value;

use crate::stage::lineage::Lineage;
use crate::stage::monitor::Monitor;
use crate::stage::system::Correction;

/// Results by the name of their stage.
pub type Inputs<'a> = BTreeMap<&'a str, &'a Stored>;

pub struct Work<'a> {
    pub name: &'a str,
    pub recipe: Recipe,
    pub store: &'a Store,
    pub inputs: Inputs<'a>,
    /// The result being replaced, from which unchanged cases may be taken.
    pub previous: Option<Stored>,
    /// The results that it has superseded, the latest first.
    pub set_aside: Vec<Stored>,
    /// The folders of its unfinished work, sorted.
    pub unfinished: Vec<PathBuf>,
    /// Whether no case may be taken from any result.
    pub forced: bool,
    pub monitor: &'a dyn Monitor,
}

impl Work<'_> {
    pub fn input(&self, stage: &str) -> &Stored {
        self.inputs[stage]
    }

    /// The stage's name is part of it, so that two stages never share their random numbers.
    ///
    /// A point of a sweep has the stream of a stage whose name ends in its values. So a sweep gives
    /// the samples of the stages `run-10` and `run-100` that it replaces.
    pub fn seed(&self, swept: &Swept) -> Seed {
        Seed::new(self.recipe.seed.unwrap_or(0)).child(&format!("{}{}", self.name, swept.suffix()))
    }

    /// The key of one case under a `version` of the stage's kind. It depends on `what` and on those
    /// `options` that are set, and on nothing else in the settings.
    pub(crate) fn case_key(
        &self,
        version: u32,
        what: &impl Serialize,
        options: &[Option<Value>],
    ) -> String {
        let key =
            files::hash_of_value(&(self.name, &self.recipe.kind, version, self.recipe.seed, what));
        options.iter().flatten().fold(key, |key, option| files::hash_of_value(&(key, option)))
    }

    /// The key of the case `label` in the latest result that `has_finished` it, under any version
    /// since its `correction`. `key_at` gives each version's key; today's is the default.
    pub(crate) fn finished_key(
        &self,
        label: &str,
        correction: Option<Correction>,
        key_at: impl Fn(u32) -> String,
        has_finished: impl Fn(&Stored) -> bool,
    ) -> String {
        let (latest, today) = (self.recipe.kind_version, key_at(self.recipe.kind_version));
        let earlier = correction.map_or(1, |correction| correction.version)..latest;
        let mut held = self.results().filter_map(|own| Some((own, own.key_of(label)?))).peekable();
        if held.peek().is_none() || self.results().all(|own| own.key_of(label) == Some(&today)) {
            return today;
        }
        let keys = Vec::from_iter(earlier.map(key_at).chain([today.clone()]));
        let found = held.find(|(own, key)| keys.contains(key) && has_finished(own));
        found.map_or(today, |(_, key)| key.clone())
    }

    /// Where a case keeps its unfinished work.
    pub fn case_folder(&self, key: &str) -> PathBuf {
        self.store.case_folder(self.name, key)
    }

    /// The folders that hold unfinished work of a case: its own, and any that are named after it.
    pub fn started(&self, key: &str) -> &[PathBuf] {
        let own = self.case_folder(key);
        let rest = &self.unfinished[self.unfinished.partition_point(|folder| *folder < own)..];
        let start = own.as_os_str().as_encoded_bytes();
        &rest[..rest
            .partition_point(|folder| folder.as_os_str().as_encoded_bytes().starts_with(start))]
    }

    /// The results from which cases may be taken, the latest first.
    pub fn results(&self) -> impl Iterator<Item = &Stored> {
        self.previous.iter().chain(&self.set_aside).filter(|_| !self.forced)
    }

    /// The latest result that has the case `label` under the same key.
    pub(crate) fn previous_with(&self, label: &str, key: &str) -> Option<&Stored> {
        self.results().find(|stored| stored.key_of(label).is_some_and(|own| own == key))
    }

    /// Gives `None` in place of a file that is damaged, which is named on screen.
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
pub struct Output {
    pub draft: Draft,
    pub cases: BTreeMap<String, CaseRecord>,
    /// The folders of work that the result holds all of. They go once it is published.
    pub spent: Vec<PathBuf>,
}

impl Output {
    pub fn new(draft: Draft) -> Self {
        Self { draft, cases: BTreeMap::new(), spent: Vec::new() }
    }

    pub fn table(&mut self, name: &str, table: &Table) -> Result<(), Failure> {
        self.draft.write_table(&format!("{name}.parquet"), table)
    }

    pub fn rows<R: Record>(&mut self, lineage: &Lineage, rows: &ByCase<R>) -> Result<(), Failure> {
        self.table(R::TABLE, &lineage.naming().by_case(rows)?)
    }

    pub fn record(&mut self, label: String, key: String, warnings: Vec<String>) {
        self.cases
            .insert(label, CaseRecord { key, warnings, witness: None, platforms: Vec::new() });
    }
}
