//! The program of the first release, as a baseline, and the cost of a whole process.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const COMMIT: &str = "48853db";

/// This program and the release's.
pub(super) fn both_programs() -> Option<[PathBuf; 2]> {
    Some([std::env::current_exe().expect("this program has a path"), program()?])
}

/// Ours and the release's least value `of` these `tries`.
pub(super) fn least<T>(tries: &[[T; 2]], of: impl Fn(&T) -> f64) -> (f64, f64) {
    let least =
        |side: usize| tries.iter().map(|pair| of(&pair[side])).fold(f64::INFINITY, f64::min);
    (least(0), least(1))
}

/// The one that `LADDERLIFT_RELEASE` names; or else it is built from git's history, once.
fn program() -> Option<PathBuf> {
    if let Some(path) = std::env::var_os("LADDERLIFT_RELEASE") {
        return Some(path.into());
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent()?;
    let (folder, archive) = (root.join("target").join(COMMIT), format!("target/{COMMIT}.tar"));
    let program = folder.join("target/debug/ladderlift");
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    let is_built = program.exists()
        || (std::fs::create_dir_all(&folder).is_ok()
            && succeeds(
                Command::new("git").args(["archive", "-o", &archive, COMMIT]).current_dir(root),
            )
            && succeeds(
                Command::new("tar").arg("-xf").arg(root.join(&archive)).current_dir(&folder),
            )
            && succeeds(
                Command::new(env!("CARGO"))
                    .args(["build", "--locked", "--bin", "ladderlift", "--target-dir", "target"])
                    .current_dir(&folder),
            ));
    if !is_built {
        println!("skipped: the release, commit {COMMIT}, could not be built");
    }
    is_built.then_some(program)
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
