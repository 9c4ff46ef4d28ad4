//! The Slurm executor: a watcher on the login node, and the tasks that it sends.

mod cancel;
mod clock;
mod cluster;
mod command;
mod jobs;
mod log;
mod round;
mod sender;
mod task;
mod watch;

use std::collections::BTreeMap;
use std::path::Path;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::{Monitor, Planned};
use ladderlift_tables::store::{Failure, Store};

use self::cancel::Unwanted;
use self::clock::PauseClock;
use self::cluster::Queue;
use self::command::Cause;
use self::jobs::Jobs;
use self::sender::Sender;
use self::watch::{Look, Watcher};
use crate::pipeline::load::Pipeline;
use crate::pipeline::runner::{Event, Runner};
use crate::pipeline::session::Session;
use crate::pipeline::states::{StageReport, State};

/// A Slurm that has never answered, and does not say that it is down, is set up wrongly.
const FIRST_LOOKS: usize = 10;

impl Runner<'_> {
    pub(crate) fn watch(
        &self,
        program: &Path,
        pipeline: &Pipeline,
        store: &Store,
        needed: &[&Planned],
        ended: &BTreeMap<String, StageReport>,
    ) -> Result<Vec<StageReport>, Failure> {
        let sender = Sender::new(Jobs::new(program, pipeline, &self.out, store)?, needed);
        let (mut watcher, mut clock) = (Watcher::new(self, sender, store), PauseClock::start()?);
        for (planned, report) in needed.iter().filter_map(|own| Some((own, ended.get(&own.name)?)))
        {
            watcher.recall(planned, report.clone());
        }
        let (mut last_queue, mut last_trouble, mut failed_looks) = (None::<Queue>, None, 0);
        while !self.should_stop() {
            let trouble = match watcher.sender.look() {
                Ok(queue) => {
                    let look = Look { queue: last_queue.insert(queue), now: clock.now };
                    watcher.remember(look.queue);
                    let mut session = Session::new(pipeline, store);
                    for planned in needed.iter().take_while(|_| !self.should_stop()) {
                        watcher.visit(planned, &mut session, &look);
                    }
                    store.save_stamps();
                    if needed.iter().all(|planned| watcher.outcome(planned).is_some()) {
                        break;
                    }
                    Unwanted::find(&watcher, look.queue, false).cancel().err()
                }
                Err(refusal) if last_queue.is_none() && !refusal.cause.is_outage() => {
                    failed_looks += 1;
                    if refusal.cause == Cause::Absent || failed_looks == FIRST_LOOKS {
                        return Err(Failure::other(refusal.message));
                    }
                    Some(refusal)
                }
                Err(refusal) => Some(refusal),
            };
            let trouble = trouble.map(|refusal| refusal.message);
            if let Some(message) = trouble.as_ref().filter(|_| trouble != last_trouble) {
                self.warn(&format!("{message}; trying again"));
            }
            last_trouble = trouble;
            clock.pause(|| self.should_stop());
        }
        self.clear_up(&mut watcher, last_queue.unwrap_or_default(), clock);

        let outcomes = needed.iter().map(|planned| watcher.outcome(planned).cloned());
        Ok(outcomes.clone().collect::<Option<_>>().unwrap_or_else(|| {
            let surveyed = self.survey_in(pipeline, store, needed);
            let or_interrupted = |(outcome, report): (Option<_>, _)| {
                outcome.unwrap_or(StageReport { state: State::Interrupted, ..report })
            };
            outcomes.zip(surveyed).map(or_interrupted).collect()
        }))
    }

    fn note(&self, planned: &Planned, news: &str) {
        self.tell(Event::Note(&format!("{}: {news}", planned.name)));
    }
}
