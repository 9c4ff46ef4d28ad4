//! The signals on which a run saves its chains and stops.

use std::ffi::c_int;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use super::outcome::Status;
use super::print;

/// The time that a command has to save after SIGTERM.
const GRACE: Duration = Duration::from_millis(1500);
const LOOK_EVERY: Duration = Duration::from_millis(50);

static IS_PATIENT: AtomicBool = AtomicBool::new(false);

/// Ctrl-C, SIGTERM and their kin set this. A second Ctrl-C ends the program at once.
pub(super) static STOP: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let (stop, pressed) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    // Without the handlers a signal just kills the run, which it also survives.
    let _ = signal_hook::flag::register_conditional_shutdown(
        SIGINT,
        Status::Interrupted as i32,
        pressed.clone(),
    );
    let _ = signal_hook::flag::register(SIGINT, pressed);
    for signal in [SIGINT, SIGTERM].into_iter().chain(other_fatal_signals()) {
        let _ = signal_hook::flag::register(signal, stop.clone());
    }
    let terminated = Arc::new(AtomicBool::new(false));
    let _ = signal_hook::flag::register(SIGTERM, terminated.clone());
    let _ = thread::Builder::new().spawn(move || end_after_grace(&terminated));
    stop
});

/// While this lasts, SIGTERM leaves the command as much time as it needs.
pub(super) struct Patience;

impl Patience {
    pub(super) fn begin() -> Self {
        IS_PATIENT.store(true, Relaxed);
        Self
    }
}

impl Drop for Patience {
    fn drop(&mut self) {
        IS_PATIENT.store(false, Relaxed);
    }
}

/// An iteration, a solve or a drawing may be long. Ending in one loses no more than a kill does.
fn end_after_grace(terminated: &AtomicBool) {
    while !terminated.load(Relaxed) || IS_PATIENT.load(Relaxed) {
        thread::sleep(LOOK_EVERY);
    }
    thread::sleep(GRACE);
    // Another thread may be stuck in a write to standard error.
    let _ = thread::Builder::new()
        .spawn(|| print::err("Interrupted. The same command goes on from its last checkpoints."));
    thread::sleep(LOOK_EVERY);
    signal_hook::low_level::exit(Status::Interrupted as i32);
}

/// A closed terminal sends SIGHUP, and schedulers warn of a time limit with the other two.
///
/// One that the caller ignores, as `nohup` does, must stay ignored. Only Linux says which those are.
#[cfg(unix)]
fn other_fatal_signals() -> Vec<c_int> {
    use signal_hook::consts::{SIGHUP, SIGUSR1, SIGUSR2};
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored =
        mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()).unwrap_or(u128::MAX);
    [SIGHUP, SIGUSR1, SIGUSR2]
        .into_iter()
        .filter(|signal| ignored & (1 << (signal - 1)) == 0)
        .collect()
}

#[cfg(not(unix))]
fn other_fatal_signals() -> Vec<c_int> {
    Vec::new()
}
