//! Checks stored results, and says what it could not check.

mod gathered;
mod stored;

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Runner, Session, State};
use crate::plan::Planned;
use crate::stage::Recheck;
use crate::store::{Store, Stored};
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
            stored::check(&store, &mut checks);
            match Pipeline::of_results(folder) {
                Ok(pipeline) => {
                    self.pool()?.install(|| self.recompute(&pipeline, &store, &mut checks))?
                }
                Err(error) => {
                    checks.add(folder, Outcome::Skipped, format!("nothing is recomputed: {error}"))
                }
            }
            checks.0[first..].sort_by(|a, b| a.folder.cmp(&b.folder));
            gathered::check_page(folder, &mut checks);
        }
        let mut parents: Vec<&Path> = found
            .iter()
            .filter(|folder| **folder != self.out)
            .filter_map(|folder| folder.parent())
            .collect();
        parents.dedup();
        parents.into_iter().for_each(|out| gathered::check(out, &mut checks));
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
                _ => (Outcome::Skipped, format!("not recomputed: {}", report.reason)),
            };
            checks.add(&report.folder, outcome, finding);
        }
        Ok(())
    }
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
