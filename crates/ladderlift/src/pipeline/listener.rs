//! How a run tells of its progress, and learns that it should stop.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use ladderlift_sampling::Control;
use ladderlift_stages::stage::Monitor;

use crate::pipeline::states::StageReport;

/// Something that happened during a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins; the report gives the reason.
    Started(&'a StageReport),
    /// The stage under way has so many units of work.
    Expected(u64),
    /// From now, the stage under way has between so many units of work left: its end is not known.
    ExpectedBetween(u64, u64),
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
pub(crate) struct Listener<'a> {
    pub(crate) listener: &'a (dyn Fn(Event<'_>) + Sync),
    pub(crate) stop: &'a AtomicBool,
    pub(crate) checkpoint_every: Duration,
}

impl Listener<'_> {
    pub(crate) fn tell(&self, event: Event<'_>) {
        (self.listener)(event);
    }
}

impl Monitor for Listener<'_> {
    fn warn(&self, warning: &str) {
        self.tell(Event::Warning(warning));
    }

    fn expect_steps(&self, steps: f64) {
        self.tell(Event::Expected(steps as u64));
    }

    fn expect_between(&self, least: f64, most: f64) {
        self.tell(Event::ExpectedBetween(least as u64, most as u64));
    }
}

impl Control for Listener<'_> {
    fn should_stop(&self) -> bool {
        self.stop.load(Relaxed)
    }

    fn advanced(&self, steps: u64) {
        self.tell(Event::Advanced(steps));
    }

    fn save_every(&self) -> Duration {
        self.checkpoint_every
    }
}
