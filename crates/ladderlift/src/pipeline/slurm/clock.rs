//! Time, counted in pauses. A slow command or a suspended process then uses up no patience.

use std::time::{Duration, Instant};

use ladderlift_tables::store::Failure;

/// NFS may keep what it knew of a folder for a minute (`acdirmax`).
pub(super) const FILE_DELAY: Duration = Duration::from_secs(75);
const SHORTEST_PAUSE: Duration = Duration::from_secs(1);
/// This is far below Slurm's `MinJobAge`, for which an ended job stays listed.
const LONGEST_PAUSE: Duration = Duration::from_secs(30);
const FACTOR: &str = "LADDERLIFT_SLURM_PATIENCE";

#[derive(Clone, Copy)]
pub(super) struct PauseClock {
    pub(super) now: Duration,
    /// It stretches every pause, and so every wait.
    factor: f64,
}

impl PauseClock {
    pub(super) fn start() -> Result<Self, Failure> {
        let given = std::env::var_os(FACTOR).unwrap_or("1".into());
        let factor = given.to_str().and_then(|text| text.parse().ok());
        let factor = factor.filter(|factor| (0.0..=1000.0).contains(factor)).ok_or_else(|| {
            Failure::other(format!(
                "{FACTOR} is `{}`, not a number from 0 to 1000",
                given.display()
            ))
        })?;
        Ok(Self { now: Duration::ZERO, factor })
    }

    pub(super) fn restarted(self) -> Self {
        Self { now: Duration::ZERO, ..self }
    }

    /// Pauses grow as time goes on, to spare the controller.
    pub(super) fn pause(&mut self, is_cut_short: impl Fn() -> bool) {
        let length = (self.now / 20).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
        self.now += length;
        let end = Instant::now() + length.mul_f64(self.factor);
        while let Some(left) = end.checked_duration_since(Instant::now())
            && !is_cut_short()
        {
            std::thread::sleep(left.min(Duration::from_millis(50)));
        }
    }
}
