//! One pass over a pipeline's stages: what stands where, and running one of them.

use std::collections::BTreeMap;
use std::time::Instant;

use ladderlift_stage::{Output, Planned, Solved, Work};
use ladderlift_store::{Failure, Manifest, Recipe, Store, Stored};

use crate::listener::Listener;
use crate::pipeline::Pipeline;
use crate::reasons;
use crate::states::{StageReport, State};

pub(crate) struct Session<'a> {
    pub(crate) pipeline: &'a Pipeline,
    pub(crate) store: &'a Store,
    pub(crate) monitor: Listener<'a>,
    /// The results so far that are up to date.
    whole: BTreeMap<&'a str, Stored>,
    solved: Solved,
}

impl<'a> Session<'a> {
    pub(crate) fn new(pipeline: &'a Pipeline, store: &'a Store, monitor: Listener<'a>) -> Self {
        Self { pipeline, store, monitor, whole: BTreeMap::new(), solved: Solved::default() }
    }

    pub(crate) fn into_whole(self) -> BTreeMap<String, Stored> {
        self.whole.into_iter().map(|(name, stored)| (name.into(), stored)).collect()
    }

    /// The first stage that `planned` reads and that is not up to date.
    pub(crate) fn waits_for(&self, planned: &'a Planned) -> Option<&'a str> {
        planned.inputs.iter().map(String::as_str).find(|input| !self.whole.contains_key(input))
    }

    /// Its `inputs` hold only those that are up to date.
    fn recipe(&self, planned: &Planned) -> Recipe {
        let fingerprint = |input: &String| {
            Some((input.clone(), self.whole.get(input.as_str())?.manifest.fingerprint()))
        };
        Recipe {
            kind: planned.kind.name.into(),
            kind_version: planned.version(),
            settings: planned.settings(),
            seed: planned.kind.random.then_some(self.pipeline.plan.seed),
            input_files: planned.input_files.clone(),
            inputs: planned.inputs.iter().filter_map(fingerprint).collect(),
        }
    }

    /// Where the stage stands. One that is done becomes available to later stages.
    pub(crate) fn assess(&mut self, planned: &'a Planned, force: bool) -> StageReport {
        let mut report = StageReport {
            name: planned.name.clone(),
            kind: planned.kind.name.into(),
            state: State::Stale,
            reason: String::new(),
            warnings: Vec::new(),
            seconds: 0.0,
            bytes: 0,
            folder: self.store.folder().join(&planned.name),
        };
        (report.state, report.reason) = match self.store.result(&planned.name) {
            Err(damage @ Failure::Damaged { .. }) => (State::Stale, damage.to_string()),
            Err(failure) => (State::Failed, failure.to_string()),
            Ok(None) => (State::Missing, "it has no result yet".into()),
            Ok(Some(stored)) => {
                match self.objections(planned, &self.recipe(planned), &stored, force) {
                    reasons if reasons.is_empty() => {
                        (report.warnings, report.seconds) =
                            (stored.manifest.warnings(), stored.manifest.seconds);
                        self.whole.insert(&planned.name, stored);
                        (State::Done, String::new())
                    }
                    reasons => (State::Stale, reasons.join("; ")),
                }
            }
        };
        report.warnings.splice(..0, planned.stage.advice());
        if matches!(report.state, State::Stale | State::Missing) {
            let latest = planned.version();
            match self.version_of_checkpoints(planned, force) {
                Some(version) if version == latest => {
                    report.state = State::Partial;
                    report.reason += "; it goes on from its checkpoints";
                }
                Some(version) => {
                    let kind = planned.kind.name;
                    report.reason += &format!(
                        "; it starts anew, since its checkpoints are of version {version} of `{kind}`, \
                         and version {latest} draws other random numbers"
                    );
                }
                None => {}
            }
        }
        report
    }

    /// The latest version of the stage's kind that has left unfinished work for these settings.
    fn version_of_checkpoints(&self, planned: &'a Planned, force: bool) -> Option<u32> {
        let mut work = self.work(planned, force)?;
        let started =
            |key: &String| self.store.case_folder(&planned.name, key).join("checkpoints").exists();
        (1..=planned.version()).rev().find(|&version| {
            work.recipe.kind_version = version;
            planned.stage.case_keys(&work).iter().any(started)
        })
    }

    /// Lets later stages read a `stored` result, if only its version is out of date, and says so.
    pub(crate) fn accept_if_only_older(&mut self, planned: &'a Planned, stored: &Stored) -> bool {
        let recipe =
            Recipe { kind_version: stored.manifest.recipe.kind_version, ..self.recipe(planned) };
        let only_older = self.objections(planned, &recipe, stored, false).is_empty();
        if only_older {
            self.whole.insert(&planned.name, stored.clone());
        }
        only_older
    }

    fn objections(
        &self,
        planned: &'a Planned,
        recipe: &Recipe,
        stored: &Stored,
        force: bool,
    ) -> Vec<String> {
        let mut reasons = reasons::differences(&stored.manifest.recipe, recipe);
        reasons.extend(
            self.waits_for(planned).map(|input| format!("its input `{input}` is not done")),
        );
        if reasons.is_empty() && recipe.key() != stored.manifest.key {
            reasons.push("its inputs changed".into());
        }
        reasons.extend(force.then(|| "it is forced".into()));
        let damage = self.store.damage(stored);
        reasons.extend(damage.iter().take(3).map(ToString::to_string));
        reasons
            .extend((damage.len() > 3).then(|| format!("so are {} more files", damage.len() - 3)));
        reasons
    }

    /// What the stage is given to work with, once its inputs are up to date.
    pub(crate) fn work(&self, planned: &'a Planned, force: bool) -> Option<Work<'_>> {
        let inputs = planned
            .inputs
            .iter()
            .map(|input| Some((input.as_str(), self.whole.get(input.as_str())?)));
        Some(Work {
            name: &planned.name,
            recipe: self.recipe(planned),
            store: self.store,
            inputs: inputs.collect::<Option<_>>()?,
            previous: self.store.result(&planned.name).ok().flatten().filter(|_| !force),
            forced: force,
            monitor: &self.monitor,
            solved: &self.solved,
        })
    }

    /// Runs the stage and publishes its result.
    pub(crate) fn run(&mut self, planned: &'a Planned, force: bool) -> Result<&Manifest, Failure> {
        let began = Instant::now();
        self.store.recover(&planned.name)?;
        let work =
            self.work(planned, force).ok_or_else(|| Failure::other("its inputs are not done"))?;
        let mut output = Output { draft: self.store.draft(&planned.name), cases: BTreeMap::new() };
        planned.stage.run(&work, &mut output)?;
        let manifest = Manifest::new(
            work.recipe,
            began.elapsed().as_secs_f64(),
            output.draft.files,
            output.cases,
        );
        let stored = self.store.publish(&planned.name, manifest)?;
        // This also stamps the files, so that the next run need not read them.
        if let Some(damage) = self.store.damage(&stored).pop() {
            return Err(damage);
        }
        Ok(&self.whole.entry(&planned.name).insert_entry(stored).into_mut().manifest)
    }
}
