//! The Slurm executor against a real Slurm. `.ci/with-slurm` provides one; see
//! `docs/running/slurm.md`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{Ran, Sandbox, signal};

const RUN: &[&str] =
    &["run", "small.yaml", "--out", "out", "--executor", "slurm", "--checkpoint-every", "0.2"];

fn slurm(program: &str, arguments: &[&str]) -> String {
    let ran = Ran::from(Command::new(program).args(arguments).output().unwrap());
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    ran.out
}

/// These fields of the jobs in these `states` that were sent from the sandbox.
fn jobs(sandbox: &Sandbox, states: &str, fields: &str) -> Vec<String> {
    let folder = sandbox.path("").canonicalize().unwrap().display().to_string();
    let listed = slurm(
        "squeue",
        &["--noheader", &format!("--states={states}"), &format!("--format=%Z{fields}")],
    );
    listed.lines().filter_map(|line| line.strip_prefix(&folder)).map(String::from).collect()
}

fn wait_for<T>(mut found: impl FnMut() -> Option<T>) -> T {
    let pause = || std::thread::sleep(Duration::from_millis(200));
    (0..1500).find_map(|_| found().or_else(|| (pause(), None).1)).expect("it never came to pass")
}

/// With a `walk` of one case that takes a few seconds.
fn long() -> Sandbox {
    let sandbox = Sandbox::small();
    sandbox.edit(
        "small.yaml",
        "igs, steps: 9, iterations: 100,",
        "igs, steps: 1e5, iterations: 2000,",
    );
    sandbox
}

/// Starts a watcher for `trace`, and returns it and the task that samples, once that is running.
fn start(sandbox: &Sandbox) -> (Child, String) {
    let mut command = sandbox.command(&[RUN, &["--stage", "trace"]].concat());
    (command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap(), sampling_task(sandbox))
}

fn sampling_task(sandbox: &Sandbox) -> String {
    wait_for(|| sandbox.run(&["status", "out"]).out.contains("partial").then_some(()));
    wait_for(|| {
        jobs(sandbox, "running", "%A %j")
            .iter()
            .find(|job| job.ends_with("|cases"))?
            .split(' ')
            .next()
            .map(String::from)
    })
}

fn finish(sandbox: &Sandbox, watcher: Child) -> String {
    let ran = Ran::from(watcher.wait_with_output().unwrap());
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    let rest = sandbox.rerun(&[]);
    assert!(!rest.contains(&"walk".into()) && !rest.contains(&"trace".into()));
    sandbox.assert_as_if_fresh();
    ran.err
}

#[test]
#[ignore = "needs Slurm"]
fn a_run_under_slurm_has_the_same_bytes_whatever_its_names() {
    let sandbox = Sandbox::small();
    sandbox.edit(
        "small.yaml",
        "seed: 3",
        "seed: 3\nslurm: {partition: other, time: \"7:00\", memory: 100M, account: lab}",
    );
    sandbox.edit("small.yaml", "  visits:", "  all visits:");
    let out = "it's $(touch gotcha) `x` 100%j \\ \"here\"";
    let run = ["run", "small.yaml", "--out", out, "--executor", "slurm"];
    sandbox.succeed(&run);
    assert!(!sandbox.path("gotcha").exists());
    let sent = jobs(&sandbox, "all", "%P %l %m %a");
    // 15 stages, and a task for each of their 6 cases.
    assert_eq!(sent, ["other 7:00 100M lab"; 21]);

    sandbox.succeed(&run);
    assert_eq!(jobs(&sandbox, "all", "%A").len(), 21);
    sandbox.succeed(&[&run[..], &["--stage", "times", "--force"]].concat());
    assert_eq!(jobs(&sandbox, "all", "%A").len(), 22);
    std::fs::rename(sandbox.path(out), sandbox.path("out")).unwrap();
    sandbox.assert_as_if_fresh();
}

#[test]
#[ignore = "needs Slurm"]
fn a_job_that_times_out_is_sent_again_and_resumes() {
    let sandbox = long();
    let (watcher, task) = start(&sandbox);
    // Frozen, the task cannot finish before Slurm next looks at the time limits.
    slurm("scancel", &["--batch", "--signal=STOP", &task]);
    slurm("scontrol", &["update", &format!("JobId={task}"), "EndTime=now+1"]);
    assert!(finish(&sandbox, watcher).contains("ended with TIMEOUT; sending it again"));
}

#[test]
#[ignore = "needs Slurm"]
fn a_requeued_job_resumes_and_a_second_watcher_attaches_to_it() {
    let sandbox = long();
    let (mut first, task) = start(&sandbox);
    first.kill().unwrap();
    first.wait().unwrap();
    slurm("scontrol", &["requeue", &task]);
    let before = jobs(&sandbox, "all", "%F").len();

    let mut command = sandbox.command(&[RUN, &["--stage", "trace"]].concat());
    let mut second = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(second.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
    assert!(line.contains("walk: attached to job"), "{line}");
    finish(&sandbox, second);
    assert_eq!(jobs(&sandbox, "all", "%F").len(), before);
}

#[test]
#[ignore = "needs Slurm"]
fn ctrl_c_cancels_the_jobs() {
    let sandbox = long();
    let (watcher, _) = start(&sandbox);
    signal(&watcher, "INT");
    assert_eq!(Ran::from(watcher.wait_with_output().unwrap()).code, Some(130));
    wait_for(|| (jobs(&sandbox, "cancelled", "%A").len() == 3).then_some(()));
    assert!(sandbox.succeed(&["status", "out"]).out.contains("partial"));
}

#[test]
#[ignore = "needs Slurm"]
fn a_failed_task_shows_its_log_and_a_refused_job_its_cause() {
    let sandbox = Sandbox::small();
    sandbox.write("out/small/.work/walk", "a file where a folder is wanted");
    let ran = sandbox.run(&[RUN, &["--stage", "trace", "--stage", "rates"]].concat());
    assert!(
        ran.code == Some(1)
            && ran.err.contains("ended with FAILED")
            && ran.err.contains("Not a directory"),
        "{}",
        ran.err
    );
    assert!(ran.err.contains("trace: not run") && ran.err.contains("rates: ran"), "{}", ran.err);

    sandbox.edit("small.yaml", "seed: 3", "seed: 3\nslurm: {partition: nowhere}");
    let ran = sandbox.run(&[RUN, &["--stage", "weights"]].concat());
    assert!(ran.code == Some(1) && ran.err.contains("invalid partition"), "{}", ran.err);
}

#[test]
#[ignore = "needs Slurm"]
fn slurm_takes_options_as_people_write_them_and_says_why_a_job_is_pending() {
    let sandbox = Sandbox::small();
    let settings = "slurm:
  memory: 100M
  options: [--mail-type=END,FAIL, -p other --comment=\"it's a run\", -J mine]
  stages: {exact: {options: --mem-per-cpu 50M --hold}}";
    sandbox.edit("small.yaml", "seed: 3", &format!("seed: 3\n{settings}"));
    let mut command = sandbox.command(&[RUN, &["--stage", "walk"]].concat());
    let mut watcher = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(watcher.stderr.as_mut().unwrap()).lines();
    let pending = lines.map(Result::unwrap).find(|line| line.contains("is pending")).unwrap();
    let (start, reason) = pending.split_once(" is pending: ").unwrap();
    slurm("scontrol", &["release", start.rsplit(' ').next().unwrap()]);
    assert!(watcher.wait().unwrap().success());
    assert_eq!(reason, "JobHeldUser");
    let mut sent = jobs(&sandbox, "all", "%P %m %k");
    sent.sort();
    assert_eq!(sent, ["100M", "100M", "50M"].map(|memory| format!("other {memory} it's a run")));
}
