//! Checks stored results, and says what it could not check.

pub(crate) mod check;
mod reports;
mod stored;

use ladderlift_stages::stage::{Chosen, Cost, Planned, Recheck};
use ladderlift_tables::store::{Failure, SUMMARIES_ONLY, Store, Stored};

use self::check::CheckOutcome::{self, Failed, Passed, Skipped};
use self::check::{Check, Checks};
use crate::pipeline::earlier_defaults::as_recorded;
use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::Runner;
use crate::pipeline::session::Session;
use crate::pipeline::states::State;

impl Runner<'_> {
    /// Checks all results at or below the output folder. Nothing is written, and it fails only if it
    /// is asked to stop.
    pub(crate) fn verify(&self) -> Result<Vec<Check>, Failure> {
        let (mut checks, found) = (Checks::default(), stored::find(&self.out, 2));
        for folder in &found {
            let (first, store) = (checks.0.len(), Store::without_stamps(folder.clone()));
            let pipeline = as_it_ran(&store);
            stored::check(&store, pipeline.as_ref().ok(), &mut checks);
            match pipeline {
                Ok(pipeline) => self.recompute(&pipeline, &store, &mut checks)?,
                Err(error) => checks.add(
                    folder,
                    out_of_step(&store),
                    format!("nothing is recomputed: {error}"),
                ),
            }
            checks.0[first..].sort_by(|a, b| a.folder.cmp(&b.folder));
            reports::check(folder, false, &mut checks);
        }
        let below = found.iter().filter(|folder| **folder != self.out);
        let mut parents = Vec::from_iter(below.filter_map(|folder| folder.parent()));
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
        let mut session = Session::new(pipeline, store).only_published().strict();
        for planned in &pipeline.plan.stages {
            let report = session.assess(planned, false);
            let (outcome, finding) = match (report.state, store.result(&planned.name)) {
                (State::Done, Ok(Some(stored))) => {
                    match recheck(self, &session, planned, &stored) {
                        Ok(Recheck::Same(what)) => (Passed, what),
                        Ok(Recheck::Impossible(why)) => (Skipped, why),
                        Err(Failure::Interrupted) => return Err(Failure::Interrupted),
                        Err(Failure::NotKept(_)) => {
                            (Skipped, "not recomputed: its samples are not kept here".into())
                        }
                        Err(failure) => (Failed, failure.to_string()),
                    }
                }
                (_, Ok(Some(stored)))
                    if planned.accepts(stored.manifest.recipe.kind_version)
                        && session.waits_for(planned).is_none() =>
                {
                    (
                        out_of_step(store),
                        format!("{} is not recomputed: {}", report.folder.display(), report.reason),
                    )
                }
                // Older samples are accepted too, so that what was computed from them can be checked.
                (_, Ok(Some(stored)))
                    if session.accept_if_only_older(planned, &stored) && !planned.kind.random =>
                {
                    recheck_older(self, &session, planned, &stored, &report.reason)?
                }
                _ => (Skipped, format!("not recomputed: {}", report.reason)),
            };
            checks.add(&report.folder, outcome, finding);
        }
        Ok(())
    }
}

/// The pipeline of a `store`, with the defaults and the ladders that made its published results.
fn as_it_ran(store: &Store) -> Result<Pipeline, RunError> {
    let pipeline = Pipeline::of_results(store.folder())?;
    let stages = as_recorded(&pipeline.stages, |name| store.recipe(name));
    pipeline.planned_from(stages, &Chosen::new())?.on_tuned_ladders(store)
}

/// A pipeline file may be edited beside its results, but not beside summaries that stand as a record.
fn out_of_step(store: &Store) -> CheckOutcome {
    if store.is_summaries_only() { Failed } else { Skipped }
}

/// An analysis of an earlier version often comes out the same. A difference proves nothing there.
fn recheck_older<'s>(
    runner: &Runner<'_>,
    session: &Session<'s>,
    planned: &'s Planned,
    stored: &Stored,
    why_stale: &str,
) -> Result<(CheckOutcome, String), Failure> {
    let finding = match recheck(runner, session, planned, stored) {
        Ok(Recheck::Same(what)) => return Ok((Passed, what)),
        Err(Failure::Interrupted) => return Err(Failure::Interrupted),
        Ok(Recheck::Impossible(_)) | Err(Failure::NotKept(_)) => {
            format!("not recomputed: {why_stale}")
        }
        Err(Failure::Damaged { path, cause }) => {
            format!("{why_stale}; {}: {cause}", path.display())
        }
        Err(failure) => format!("{why_stale}; recomputing it failed: {failure}"),
    };
    Ok((Skipped, finding))
}

fn recheck<'s>(
    runner: &Runner<'_>,
    session: &Session<'s>,
    planned: &'s Planned,
    stored: &Stored,
) -> Result<Recheck, Failure> {
    let work = session
        .work(planned, true, runner)
        .ok_or_else(|| Failure::other("its inputs are not done"))?;
    // Of samples, only a few chains are run again; and samples that are not kept are not read.
    let is_light = planned.kind.random || session.store.is_summaries_only();
    match runner.pool(&if is_light { Cost::default() } else { planned.stage.cost(None) }) {
        Ok(pool) => pool.install(|| planned.stage.recheck(&work, stored)),
        Err(lack) => Ok(Recheck::Impossible(format!("not recomputed: {lack}"))),
    }
}
