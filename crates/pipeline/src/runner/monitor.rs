//! How a run tells of its progress, and learns that it should stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use ladderlift_sampling::Control;

use super::StageReport;
use crate::Failure;

/// Something that happened during a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins; the report gives the reason.
    Started(&'a StageReport),
    /// The stage under way has so many units of work.
    Expected(u64),
    /// So many more units are done.
    Advanced(u64),
    /// A stage has ended, or had nothing to do.
    Ended(&'a StageReport),
    /// News that is no cause for concern.
    Note(&'a str),
    /// Something that the user should know.
    Warning(&'a str),
}

#[derive(Clone, Copy)]
pub(crate) struct Monitor<'a> {
    pub(super) listener: &'a (dyn Fn(Event<'_>) + Sync),
    pub(super) stop: &'a AtomicBool,
    pub(super) checkpoint_every: Duration,
}

impl Monitor<'_> {
    pub(crate) fn tell(&self, event: Event<'_>) {
        (self.listener)(event);
    }

    pub(crate) fn warn(&self, warning: &str) {
        self.tell(Event::Warning(warning));
    }

    pub(crate) fn expect_steps(&self, steps: f64) {
        self.tell(Event::Expected(steps as u64));
    }

    pub(crate) fn advance(&self, steps: u64) {
        self.tell(Event::Advanced(steps));
    }

    /// Fails once the run has been asked to stop.
    pub(crate) fn go_on(&self) -> Result<(), Failure> {
        if self.should_stop() { Err(Failure::Interrupted) } else { Ok(()) }
    }
}

impl Control for Monitor<'_> {
    fn should_stop(&self) -> bool {
        self.stop.load(Relaxed)
    }

    fn advanced(&self, steps: u64) {
        self.advance(steps);
    }

    fn save_every(&self) -> Duration {
        self.checkpoint_every
    }
}
