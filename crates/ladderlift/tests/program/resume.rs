//! Signals, kills, a full disk and a second runner.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};

use crate::support::{Ran, Sandbox, files_below, signal};

const RUN: &[&str] = &["run", "small.yaml", "--out", "out", "--checkpoint-every", "0.02"];

/// With a few seconds of work in the weights and the chains.
fn long() -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.edit(
        "small.yaml",
        "pilot_steps: 200\n    iterations: 100",
        "pilot_steps: 2e5\n    iterations: 5e4",
    );
    sandbox.edit(
        "small.yaml",
        "steps: 2\n    iterations: 201",
        "steps: 20\n    iterations: 200001",
    );
    sandbox.edit(
        "small.yaml",
        "igs, steps: 9, iterations: 100,",
        "igs, steps: 100, iterations: 150000,",
    );
    sandbox
}

fn start(sandbox: &Sandbox) -> Child {
    sandbox.command(RUN).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Starts a run, and returns once its chains have a checkpoint.
fn start_sampling(sandbox: &Sandbox) -> Child {
    let mut child = start(sandbox);
    let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(lines.map(Result::unwrap).any(|line| line.contains("chains: running")));
    while checkpoints(sandbox).is_empty() {
        assert!(child.try_wait().unwrap().is_none(), "the run ended early");
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

fn checkpoints(sandbox: &Sandbox) -> Vec<std::path::PathBuf> {
    let files = files_below(&sandbox.path("out/small/.work/chains"));
    files.into_iter().filter(|path| path.extension().is_some_and(|end| end == "cbor")).collect()
}

#[test]
fn a_run_killed_twenty_times_ends_with_the_same_bytes() {
    let sandbox = long();
    let mut rng = Generator::seed_from_u64(1);
    let mut kills = 0;
    while kills < 20 {
        let mut child = start(&sandbox);
        std::thread::sleep(Duration::from_millis(rng.random_range(1..400)));
        child.kill().unwrap();
        let ran = Ran::from(child.wait_with_output().unwrap());
        assert!(!ran.err.contains("damaged") && !ran.err.contains("error"), "{}", ran.err);
        if ran.code.is_none() {
            kills += 1;
        } else {
            // This machine is quick: check, and go on killing a run that replaces this one.
            sandbox.assert_as_if_fresh();
            sandbox.edit("small.yaml", "seed: ", "seed: 1");
        }
    }
    sandbox.succeed(RUN);
    sandbox.assert_as_if_fresh();
}

#[test]
fn a_signal_saves_and_a_damaged_checkpoint_is_named() {
    let sandbox = long();
    for name in ["INT", "TERM"] {
        let child = start_sampling(&sandbox);
        signal(&child, name);
        assert_eq!(Ran::from(child.wait_with_output().unwrap()).code, Some(130));
        assert!(
            sandbox
                .succeed(&["status", "out"])
                .out
                .lines()
                .any(|line| line.contains("/chains") && line.contains("partial"))
        );
        assert!(!sandbox.path("out/small/chains").exists());
    }
    let damaged = checkpoints(&sandbox).remove(0);
    std::fs::write(&damaged, &std::fs::read(&damaged).unwrap()[..100]).unwrap();
    let ran = sandbox.succeed(RUN);
    assert!(
        ran.err.contains(&format!("{} is damaged", damaged.file_name().unwrap().display())),
        "{}",
        ran.err
    );
    sandbox.assert_as_if_fresh();
}

#[test]
fn a_second_runner_is_refused_until_the_first_is_dead() {
    let sandbox = long();
    let mut first = start_sampling(&sandbox);
    signal(&first, "STOP");
    let second = sandbox.run(RUN);
    first.kill().unwrap();
    first.wait().unwrap();
    assert!(second.code == Some(1) && second.err.contains("another runner"), "{}", second.err);
    sandbox.succeed(&[RUN, &["--stage", "exact"]].concat());
}

#[test]
fn a_write_that_fails_loses_nothing() {
    let sandbox = long();
    // A limit on the size of files fails a write midway, as a full disk does.
    let limited = "trap '' XFSZ; ulimit -f 400; exec \"$@\"";
    let mut command = Command::new("sh");
    command
        .args(["-c", limited, "sh", env!("CARGO_BIN_EXE_ladderlift")])
        .args(RUN)
        .current_dir(sandbox.path(""));
    let ran = Ran::from(command.output().unwrap());
    assert!(
        ran.code == Some(1)
            && ran.err.contains("chains failed")
            && ran.err.contains(".parquet: File too large"),
        "{}",
        ran.err
    );
    assert!(!sandbox.succeed(RUN).err.contains("damaged"));
    sandbox.assert_as_if_fresh();
}

#[test]
fn a_run_too_large_for_the_disk_is_warned_of_before_it_starts() {
    let sandbox = Sandbox::small();
    sandbox.edit(
        "small.yaml",
        "iterations: 201\n    chains: 3",
        "iterations: 1e12\n    chains: 1000",
    );
    let mut command = sandbox.command(&[RUN, &["--stage", "chains"]].concat());
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.contains("may not fit the disk"), "{first}");
}

#[test]
fn unfinished_work_waits_while_other_settings_run() {
    let sandbox = long();
    let child = start_sampling(&sandbox);
    signal(&child, "INT");
    child.wait_with_output().unwrap();
    let state = || sandbox.stages(&["--dry-run", "--stage", "chains"])[1]["state"].clone();
    sandbox.edit("small.yaml", "steps: 20\n    iterations: 200001", "steps: 7\n    iterations: 33");
    assert_eq!(state(), "missing");
    sandbox.rerun(&["--stage", "chains"]);
    sandbox.edit("small.yaml", "steps: 7\n    iterations: 33", "steps: 20\n    iterations: 200001");
    assert_eq!(state(), "partial");
}
