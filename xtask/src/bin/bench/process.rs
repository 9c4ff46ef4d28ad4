//! Other processes: the peers in Python, and what a whole process costs.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use ladderlift::molecules::OpenMm;
use serde::de::DeserializeOwned;

/// The command that runs a script of the folder `peers`.
pub(super) fn peer(script: &str) -> Command {
    let mut command = Command::new(OpenMm::default_python());
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("peers").join(script));
    command
}

/// The JSON that a peer's `command` prints. If there is none, it says that `name` needs these `packages`.
pub(super) fn answer<T: DeserializeOwned>(
    command: &mut Command,
    name: &str,
    packages: &str,
) -> Option<T> {
    let found = command.output().ok().and_then(|own| serde_json::from_slice(&own.stdout).ok());
    if found.is_none() {
        skipped(name, packages);
    }
    found
}

pub(super) fn skipped(name: &str, packages: &str) {
    println!("{name}: skipped; it needs `pip install {packages}` in .venv");
}

/// The command that runs this program.
pub(super) fn ours() -> Command {
    Command::new(std::env::current_exe().expect("this program has a path"))
}

/// The peak resident memory of a `process`, which is its number or `self`. Only Linux tells it.
pub(super) fn peak_kilobytes(process: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    peak.trim_end_matches("kB").trim().parse().ok()
}

pub(super) struct Cost {
    pub(super) seconds: f64,
    pub(super) megabytes: f64,
    pub(super) output: String,
}

/// Runs a `command` to its end.
pub(super) fn cost(command: &mut Command) -> Cost {
    let output = tempfile::NamedTempFile::new().expect("there is room for a small file");
    let file = output.reopen().expect("it was just made");
    let (began, mut megabytes) = (Instant::now(), f64::NAN);
    let mut child = command.stdout(file).stderr(Stdio::null()).spawn().expect("the program starts");
    while child.try_wait().expect("it is our child").is_none() {
        megabytes = peak_kilobytes(&child.id().to_string()).map_or(megabytes, |peak| peak / 1e3);
        std::thread::sleep(Duration::from_millis(5));
    }
    let seconds = began.elapsed().as_secs_f64();
    Cost { seconds, megabytes, output: std::fs::read_to_string(output).unwrap_or_default() }
}
