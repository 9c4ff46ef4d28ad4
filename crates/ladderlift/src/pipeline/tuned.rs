//! Pipelines whose ladders tune themselves.
//!
//! A stage is planned from the ladder that it reads, and a tuned one is known only once it has run.
//! So the tunings run first, and the file is then planned again with their results.

use ladderlift_stages::stage::{Chosen, Planned};
use ladderlift_tables::store::{Failure, Store};

use crate::pipeline::listener::{Event, Listener};
use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::session::Session;
use crate::pipeline::states::{StageReport, State};

impl Pipeline {
    /// This pipeline as the results in a `store` decide it; none if they change nothing.
    pub(crate) fn settled(
        &self,
        store: &Store,
        monitor: Listener<'_>,
    ) -> Result<Option<Self>, RunError> {
        let kept = self.keeping_earlier_results(store, monitor, &|_| false)?;
        Ok(kept.as_ref().unwrap_or(self).on_tuned_ladders(store, monitor)?.or(kept))
    }

    /// This pipeline on the tuned ladders that are up to date in a `store`; none if there are none.
    pub(crate) fn on_tuned_ladders(
        &self,
        store: &Store,
        monitor: Listener<'_>,
    ) -> Result<Option<Self>, RunError> {
        let (mut session, tunings) =
            (Session::new(self, store, monitor), tunings(self.plan.stages.iter()));
        tunings.iter().for_each(|planned| drop(session.assess(planned, false)));
        let (whole, mut chosen) = (session.into_whole(), Chosen::new());
        for planned in tunings {
            if let Some(stored) = whole.get(&planned.name) {
                chosen.insert(planned.name.clone(), planned.chosen_ladders(stored)?);
            }
        }
        Ok((!chosen.is_empty()).then(|| self.planned_again(&chosen)).transpose()?)
    }
}

/// Those of the `stages` that choose their own rungs.
pub(crate) fn tunings<'p>(stages: impl IntoIterator<Item = &'p Planned>) -> Vec<&'p Planned> {
    stages.into_iter().filter(|planned| planned.stage.chooses_rungs()).collect()
}

/// The reports of the `needed` stages, of which the tunings are `done` already.
///
/// `run` gets the stages that no failed tuning blocks, and a listener that has heard of the tunings.
pub(crate) fn after_tunings(
    needed: &[&Planned],
    mut done: Vec<StageReport>,
    monitor: Listener<'_>,
    survey: impl FnOnce() -> Vec<StageReport>,
    run: impl FnOnce(&[&Planned], &(dyn Fn(Event<'_>) + Sync)) -> Result<Vec<StageReport>, Failure>,
) -> Result<Vec<StageReport>, Failure> {
    let place =
        |reports: &[StageReport], name: &str| reports.iter().position(|own| own.name == name);
    if done.iter().any(|report| !report.state.is_whole()) {
        for (planned, report) in needed.iter().zip(survey()) {
            let lost = |input: &String| {
                Some(&done[place(&done, input)?]).filter(|own| !own.state.is_whole())
            };
            if let Some(input) = planned.inputs.iter().find_map(lost) {
                let state =
                    if input.state == State::Interrupted { input.state } else { State::Blocked };
                let report = StageReport {
                    state,
                    reason: format!("its input `{}` is not done", input.name),
                    ..report
                };
                monitor.tell(Event::Ended(&report));
                done.push(report);
            }
        }
    }
    let is_open =
        |planned: &&Planned| place(&done, &planned.name).is_none_or(|at| done[at].state.is_whole());
    let news = |event: Event<'_>| match event {
        Event::Ended(stage) if place(&done, &stage.name).is_some() => {}
        other => monitor.tell(other),
    };
    let rest = run(&Vec::from_iter(needed.iter().copied().filter(is_open)), &news)?;
    done.extend(rest);
    Ok(needed
        .iter()
        .filter_map(|planned| Some(done[place(&done, &planned.name)?].clone()))
        .collect())
}
