//! How a stage tells of its progress, and learns that it should stop.

use ladderlift_sampling::{Control, Measurement, Observer, ObserverError, Unattended};
use ladderlift_tables::store::Failure;

/// Whoever runs a stage provides it. Progress is told through [`Control::advanced`].
pub trait Monitor: Control {
    fn warn(&self, _warning: &str) {}

    /// Says something that is no warning.
    fn remark(&self, _remark: &str) {}

    /// The stage has so many units of work.
    fn expect_steps(&self, _steps: f64) {}

    /// From now, the stage has at least and at most so many units of work left.
    fn expect_between(&self, _least: f64, _most: f64) {}

    /// Fails once the run has been asked to stop.
    fn go_on(&self) -> Result<(), Failure> {
        if self.should_stop() { Err(Failure::Interrupted) } else { Ok(()) }
    }
}

impl Monitor for Unattended {}

/// The observer of chains that are only timed or checked.
pub(crate) struct Unwatched;

impl Observer for Unwatched {
    fn iteration(&mut self, _: Measurement<'_>) -> Result<(), ObserverError> {
        Ok(())
    }
}
