//! Checks stored results, and says what it could not check.

mod reports;
mod stored;

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Runner, Session, State};
use crate::plan::Planned;
use crate::stage::Recheck;
use crate::store::{SUMMARIES_ONLY, Store, Stored};
use crate::{Failure, Pipeline};

/// How a check ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// All is as recorded.
    Passed,
    /// The check could not be made.
    Skipped,
    /// Something is not as recorded.
    Failed,
}

/// One thing that was checked, or could not be.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The result's folder.
    #[serde(serialize_with = "super::report::lossy")]
    pub folder: PathBuf,
    /// How the check ended.
    pub outcome: Outcome,
    /// What was found. A failure names its file.
    pub finding: String,
}

#[derive(Default)]
struct Checks(Vec<Check>);

impl Checks {
    fn add(&mut self, folder: &Path, outcome: Outcome, finding: impl ToString) {
        self.0.push(Check { folder: folder.into(), outcome, finding: finding.to_string() });
    }
}

impl Runner<'_> {
    /// Checks all results at or below the output folder. Nothing is written.
    ///
    /// # Errors
    /// If the run is asked to stop.
    pub fn verify(&self) -> Result<Vec<Check>, Failure> {
        let (mut checks, found) = (Checks::default(), stored::find(&self.out, 2));
        for folder in &found {
            let first = checks.0.len();
            let store = Store::without_stamps(folder.clone());
            let pipeline = Pipeline::of_results(folder);
            stored::check(&store, pipeline.as_ref().ok(), &mut checks);
            match pipeline {
                Ok(pipeline) => {
                    self.pool()?.install(|| self.recompute(&pipeline, &store, &mut checks))?
                }
                Err(error) => checks.add(
                    folder,
                    out_of_step(&store),
                    format!("nothing is recomputed: {error}"),
                ),
            }
            checks.0[first..].sort_by(|a, b| a.folder.cmp(&b.folder));
            reports::check(folder, false, &mut checks);
        }
        let mut parents: Vec<&Path> = found
            .iter()
            .filter(|folder| **folder != self.out)
            .filter_map(|folder| folder.parent())
            .collect();
        parents.dedup();
        for out in parents {
            let gathered = out.join(SUMMARIES_ONLY).exists() && out.join(".inputs").exists();
            reports::check(out, gathered, &mut checks);
        }
        Ok(checks.0)
    }

    fn recompute(
        &self,
        pipeline: &Pipeline,
        store: &Store,
        checks: &mut Checks,
    ) -> Result<(), Failure> {
        let mut session = Session::new(pipeline, store, self.monitor);
        for planned in &pipeline.stages {
            let report = session.assess(planned, false);
            let (outcome, finding) = match (report.state, store.result(&planned.name)) {
                (State::Done, Ok(Some(stored))) => match recheck(&session, planned, &stored) {
                    Ok(Recheck::Same(what)) => (Outcome::Passed, what),
                    Ok(Recheck::Impossible(why)) => (Outcome::Skipped, why),
                    Err(Failure::Interrupted) => return Err(Failure::Interrupted),
                    Err(Failure::NotKept(_)) => {
                        (Outcome::Skipped, "not recomputed: its samples are not kept here".into())
                    }
                    Err(failure) => (Outcome::Failed, failure.to_string()),
                },
                (_, Ok(Some(stored)))
                    if stored.manifest.recipe.kind_version == planned.kind.version
                        && session.waits_for(planned).is_none() =>
                {
                    (
                        out_of_step(store),
                        format!("{} is not recomputed: {}", report.folder.display(), report.reason),
                    )
                }
                _ => (Outcome::Skipped, format!("not recomputed: {}", report.reason)),
            };
            checks.add(&report.folder, outcome, finding);
        }
        Ok(())
    }
}

/// A pipeline file may be edited beside its results, but not beside summaries that stand as a record.
fn out_of_step(store: &Store) -> Outcome {
    if store.is_summaries_only() { Outcome::Failed } else { Outcome::Skipped }
}

fn recheck<'s>(
    session: &Session<'s>,
    planned: &'s Planned,
    stored: &Stored,
) -> Result<Recheck, Failure> {
    let work =
        session.work(planned, true).ok_or_else(|| Failure::other("its inputs are not done"))?;
    planned.stage.recheck(&work, stored)
}
