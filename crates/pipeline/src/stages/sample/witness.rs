//! The hash of a case's first chains soon after their start, by which a run is checked.

use ladderlift_sampling::{Group, Job, Measurement, Observer, ObserverError};

use super::Sample;
use crate::Failure;
use crate::stage::{Recheck, Work};
use crate::store::{MANIFEST, Stored, Witness, checkpoint, files};
use crate::systems::System;

/// It covers the configurations, the rungs and every generator.
pub(super) fn of(group: &Group, system: &dyn System) -> Result<Option<Witness>, Failure> {
    let witness = Witness {
        iterations: group.done(),
        hash: files::hash(&checkpoint::encode(group)?),
        rounding: system.rounding().map(String::from),
    };
    Ok(system.is_repeatable().then_some(witness))
}

pub(crate) struct Unwatched;

impl Observer for Unwatched {
    fn iteration(&mut self, _: Measurement<'_>) -> Result<(), ObserverError> {
        Ok(())
    }
}

/// Samples each case from its seed up to its witness.
pub(super) fn recheck(
    sample: &Sample,
    work: &Work<'_>,
    stored: &Stored,
) -> Result<Recheck, Failure> {
    let (system, schedule) = (&*sample.lineage.system, sample.settings.opening());
    let recorded = |label: String| stored.manifest.cases.get(&label)?.witness.as_ref();
    let usable = |witness: &Witness| {
        witness.rounding.as_deref() == system.rounding() && witness.iterations == schedule.length()
    };
    let mut cases = sample.prepare(work, &sample.lineage.cases)?;
    cases.retain(|prepared| recorded(prepared.id.label()).is_some_and(usable));
    if cases.is_empty() {
        let why = match stored.manifest.cases.values().find_map(|case| case.witness.as_ref()) {
            _ if !system.is_repeatable() => "this engine does not repeat its chains bit for bit",
            Some(witness) if witness.rounding.as_deref() != system.rounding() => {
                "this processor rounds differently"
            }
            _ => "it has no recorded hash",
        };
        return Ok(Recheck::Impossible(format!("not sampled again: {why}")));
    }

    let engine = system.engine()?;
    let first =
        Group::deal(&*engine, sample.lineage.run.chains).next().expect("a case has a chain");
    let mut jobs = Vec::new();
    for prepared in &cases {
        jobs.push(Job::new(
            &prepared.case,
            sample.start(work, &*engine, prepared.id, first.clone())?,
            Unwatched,
        ));
    }
    let _ = ladderlift_sampling::run(&*engine, &schedule, &mut jobs, &work.monitor)?;
    work.monitor.go_on()?;
    for (job, prepared) in jobs.iter().zip(&cases) {
        if of(&job.group, system)?.as_ref() != recorded(prepared.id.label()) {
            let cause = format!("sampling {} again does not give the recorded hash", prepared.id);
            return Err(Failure::damaged(&stored.folder.join(MANIFEST), cause));
        }
    }
    let (chains, all, length) =
        (first.len(), sample.lineage.run.chains, sample.settings.schedule().length());
    Ok(Recheck::Same(format!(
        "sampled again to the recorded hash: {} of {length} iterations, {chains} of {all} chains, {} of {} cases",
        schedule.length(),
        cases.len(),
        sample.lineage.cases.len(),
    )))
}
