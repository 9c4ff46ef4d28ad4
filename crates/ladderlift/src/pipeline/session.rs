//! One pass over a pipeline's stages: what stands where, and running one of them.

use std::collections::BTreeMap;
use std::time::Instant;

use ladderlift_sampling::Unattended;
use ladderlift_stages::stage::{Monitor, Output, Planned, Work};
use ladderlift_tables::store::{Failure, Manifest, Recipe, Store, Stored, files};

use crate::pipeline::earlier_defaults::at_version;
use crate::pipeline::load::Pipeline;
use crate::pipeline::states::{StageReport, State};

pub(crate) struct Session<'a> {
    pipeline: &'a Pipeline,
    pub(crate) store: &'a Store,
    /// The results so far that are up to date.
    whole: BTreeMap<&'a str, Stored>,
    /// Whether a result that is set aside can be up to date.
    looks_aside: bool,
    /// Whether an earlier version's result stays, where the samples behind it are not kept.
    keeps_summaries: bool,
}

impl<'a> Session<'a> {
    pub(crate) fn new(pipeline: &'a Pipeline, store: &'a Store) -> Self {
        Self { pipeline, store, whole: BTreeMap::new(), looks_aside: true, keeps_summaries: true }
    }

    /// Ignores what is set aside, to show or check what is in the stages' own folders.
    pub(crate) fn only_published(self) -> Self {
        Self { looks_aside: false, ..self }
    }

    /// Takes no summary of an earlier version for up to date, to check what today's would give.
    pub(crate) fn strict(self) -> Self {
        Self { keeps_summaries: false, ..self }
    }

    /// The results of these `stages` that are up to date, by stage.
    pub(crate) fn up_to_date(
        mut self,
        stages: impl IntoIterator<Item = &'a Planned>,
    ) -> BTreeMap<String, Stored> {
        stages.into_iter().for_each(|planned| drop(self.assess(planned, false)));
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
        let (name, kind) = (planned.name.clone(), planned.kind.name.into());
        let folder = self.store.folder().join(&name);
        let mut report = StageReport { name, kind, folder, ..StageReport::default() };
        let (recipe, published) = (self.recipe(planned), self.store.result(&planned.name));
        (report.state, report.reason) = match &published {
            Err(damage @ Failure::Damaged { .. }) => (State::Stale, damage.to_string()),
            Err(failure) => (State::Failed, failure.to_string()),
            Ok(None) => (State::Missing, "it has no result yet".into()),
            Ok(Some(stored)) => match self.objections(planned, &recipe, stored, force) {
                reasons if reasons.is_empty() => (State::Done, String::new()),
                reasons => (State::Stale, reasons.join("; ")),
            },
        };
        let published = published.ok().flatten();
        if let Some(stored) = published.as_ref().filter(|own| own.manifest.recipe.is_random()) {
            report.supersedes = report.state == State::Stale && stored.manifest.key != recipe.key();
        }
        let whole = match report.state {
            State::Done => published,
            State::Stale | State::Missing if !force => self.find_aside(planned, &recipe),
            _ => None,
        };
        if let Some(stored) = whole {
            if report.state != State::Done {
                report.state = State::Done;
                report.reason = "it comes back from what is set aside".into();
            }
            report.warnings = planned.warnings_of(&stored);
            report.seconds = stored.manifest.seconds;
            self.whole.insert(&planned.name, stored);
        } else if report.state != State::Failed {
            self.tell_of_checkpoints(planned, force, &mut report);
        }
        if report.supersedes {
            report.reason += "; the present result is then set aside";
        }
        report
    }

    /// The latest result that was set aside and is up to date.
    fn find_aside(&self, planned: &'a Planned, recipe: &Recipe) -> Option<Stored> {
        let fits = |stored: &Stored| {
            self.as_accepted(planned, recipe, stored).key() == stored.manifest.key
                && self.objections(planned, recipe, stored, false).is_empty()
        };
        self.looks_aside.then(|| self.store.set_aside(&planned.name))?.into_iter().find(fits)
    }

    /// Moves the stage's result into its own folder, if the one that is up to date was set aside.
    pub(crate) fn bring_back(&mut self, planned: &'a Planned) -> Result<(), Failure> {
        let (name, store) = (planned.name.as_str(), self.store);
        if let Some(stored) =
            self.whole.get(name).filter(|own| own.folder != store.folder().join(name))
        {
            let stored = stored.clone();
            self.whole.remove(name);
            store.recover(name)?;
            self.whole.insert(name, store.put_in_place(name, stored)?);
        }
        Ok(())
    }

    fn tell_of_checkpoints(&self, planned: &'a Planned, force: bool, report: &mut StageReport) {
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

    /// The latest version of the stage's kind that has left unfinished work for these settings.
    fn version_of_checkpoints(&self, planned: &'a Planned, force: bool) -> Option<u32> {
        self.store.work(&planned.name).exists().then_some(())?;
        let mut work = self.work(planned, force, &Unattended)?;
        // Otherwise a finished case would answer with the key of its own version.
        work.forced = true;
        (1..=planned.version()).rev().find(|&version| {
            work.recipe.kind_version = version;
            let folders = |key: &String| work.started(key);
            let keys = planned.stage.case_keys(&work);
            keys.iter().flat_map(folders).any(|folder| folder.join("checkpoints").exists())
        })
    }

    /// Lets later stages read a `stored` result, if only its version is out of date, and says so.
    pub(crate) fn accept_if_only_older(&mut self, planned: &'a Planned, stored: &Stored) -> bool {
        let recipe = at_version(&self.recipe(planned), stored.manifest.recipe.kind_version);
        let only_older = self.objections(planned, &recipe, stored, false).is_empty();
        if only_older {
            self.whole.insert(&planned.name, stored.clone());
        }
        only_older
    }

    /// Today's `recipe`, with the version of a `stored` result if that is as right as today's, or
    /// if it could be made again only from samples that a folder of summaries has given up.
    fn as_accepted(&self, planned: &Planned, recipe: &Recipe, stored: &Stored) -> Recipe {
        let version = stored.manifest.recipe.kind_version;
        let mut inputs = planned.inputs.iter().filter_map(|name| self.whole.get(name.as_str()));
        let lacks_samples =
            |own: &Stored| own.manifest.files.keys().any(|name| own.leaves_out(name));
        let is_summary = self.keeps_summaries
            && version < planned.version()
            && match planned.kind.random {
                true => lacks_samples(stored),
                false => planned.stage.reads_samples() && inputs.any(lacks_samples),
            };
        if is_summary || planned.accepts(version) {
            at_version(recipe, version)
        } else {
            recipe.clone()
        }
    }

    fn objections(
        &self,
        planned: &'a Planned,
        recipe: &Recipe,
        stored: &Stored,
        force: bool,
    ) -> Vec<String> {
        let (old, recipe) = (&stored.manifest.recipe, &self.as_accepted(planned, recipe, stored));
        let mut reasons = recipe.differences_from(old);
        let is_older = old.kind == recipe.kind && old.kind_version != recipe.kind_version;
        let correction = planned.correction_since(old.kind_version).filter(|_| is_older);
        reasons.extend(correction.map(|own| format!("this program corrects it: {}", own.fault)));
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
    pub(crate) fn work<'w>(
        &'w self,
        planned: &'a Planned,
        force: bool,
        monitor: &'w dyn Monitor,
    ) -> Option<Work<'w>> {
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
            set_aside: self.store.set_aside(&planned.name),
            unfinished: files::list(&self.store.work(&planned.name)).unwrap_or_default(),
            forced: force,
            monitor,
        })
    }

    /// Runs the stage and publishes its result.
    pub(crate) fn run(
        &mut self,
        planned: &'a Planned,
        force: bool,
        monitor: &dyn Monitor,
    ) -> Result<&Manifest, Failure> {
        let began = Instant::now();
        self.store.recover(&planned.name)?;
        let work = self
            .work(planned, force, monitor)
            .ok_or_else(|| Failure::other("its inputs are not done"))?;
        let mut output = Output::new(self.store.draft(&planned.name));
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
        // Work under other settings stays, in case those come back.
        output.spent.iter().try_for_each(|folder| files::remove_folder(folder))?;
        self.store.recover(&planned.name)?;
        Ok(&self.whole.entry(&planned.name).insert_entry(stored).into_mut().manifest)
    }
}
