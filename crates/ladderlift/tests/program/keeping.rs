//! Samples and weights stay until `clean` deletes them.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Stdio;
use std::time::{Duration, SystemTime};

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::support::{Ran, Sandbox, files_below};

const RUN: &[&str] = &["run", "small.yaml", "--out", "out"];

/// The values that each blank of the pipeline may take.
const CHOICES: [&[&str]; 7] = [
    &["1", "2"],
    &["3", "[3, 4]", "[4, 3, 5]"],
    &["mh", "imgs", "[mh, imgs]", "[imgs, deo, mh]"],
    &["300", "2000", "17000"],
    &["5", "[5]", "[5, 20]"],
    &["full", "lean"],
    &["4", "auto"],
];

fn study(picks: [usize; 7]) -> String {
    let [seed, rungs, kernel, iterations, steps, storage, tuned] =
        std::array::from_fn(|blank| CHOICES[blank][picks[blank]]);
    let search = "model: {kind: double-well, barrier: 2}, chains: 4, iterations: 20, rounds: 2";
    format!(
        "version: 1
seed: {seed}
stages:
  weights: {{kind: weights, {search}, ladder: {{beta: [0.2, 1], rungs: {rungs}}}, method: park-pande}}
  chains: {{kind: sample, weights: weights, kernel: {kernel}, iterations: {iterations}, steps: {steps}, storage: {storage}, chains: 9, burn_in: 10}}
  trace: {{kind: history, samples: chains, observables: x, iterations: 5}}
  tuning: {{kind: weights, {search}, ladder: {{beta: [0.2, 1], rungs: {tuned}, spacing: tuned}}}}
  more: {{kind: sample, weights: tuning, iterations: 100, chains: 2, burn_in: 10}}
"
    )
}

fn finished(picks: [usize; 7]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("small.yaml", study(picks));
    sandbox.succeed(RUN);
    sandbox
}

/// When each part of the samples was written. Sampling it again would change that.
fn written(sandbox: &Sandbox, folder: &str) -> BTreeMap<PathBuf, SystemTime> {
    let parts = files_below(&sandbox.path(&format!("out/{folder}/chains/samples.parquet")));
    parts
        .into_iter()
        .map(|path| (path.clone(), path.metadata().unwrap().modified().unwrap()))
        .collect()
}

fn spares(sandbox: &Sandbox) -> Vec<Value> {
    sandbox.json(&["status", "out"])["pipelines"][0]["spares"].as_array().unwrap().clone()
}

#[test]
fn going_back_to_any_file_that_finished_takes_no_sampling_and_gives_its_bytes() {
    let (sandbox, mut rng) = (Sandbox::new(), Generator::seed_from_u64(1));
    let (mut picks, mut history, mut returns) = ([0; 7], BTreeMap::new(), 0);
    for turn in 0..40 {
        if turn >= 28 || (!history.is_empty() && rng.random_bool(0.2)) {
            picks = *history.keys().nth(rng.random_range(0..history.len())).unwrap();
        } else {
            let blank = rng.random_range(0..picks.len());
            picks[blank] =
                (picks[blank] + rng.random_range(1..CHOICES[blank].len())) % CHOICES[blank].len();
        }
        sandbox.write("small.yaml", study(picks));
        let (is_killed, after) = (rng.random_bool(0.5), rng.random_range(0..120));
        if is_killed {
            let mut command = sandbox.command(&[RUN, &["--checkpoint-every", "0.01"]].concat());
            let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
            std::thread::sleep(Duration::from_millis(after));
            child.kill().unwrap();
            let said = Ran::from(child.wait_with_output().unwrap()).err;
            assert!(!said.contains("damaged") && !said.contains("error:"), "{said}");
            if rng.random_bool(0.5) {
                continue;
            }
        }
        let ran = sandbox.rerun(&[]);
        let now = (sandbox.results("out"), written(&sandbox, "small"));
        match history.get(&picks) {
            Some(then) => {
                assert!(ran.iter().all(|stage| stage == "trace"), "{picks:?}: {ran:?}");
                assert!(now == *then, "{picks:?}");
                returns += 1;
            }
            None if turn % 3 == 0 => sandbox.assert_as_if_fresh(),
            None => {}
        }
        history.insert(picks, now);
    }
    assert!(returns >= 8 && history.len() >= 8, "{returns} returns to {} files", history.len());
    sandbox.succeed(&["verify", "out"]);
}

#[test]
fn cases_come_back_one_by_one_from_several_results() {
    let sandbox = finished([0; 7]);
    let mut before = written(&sandbox, "small");
    sandbox.edit("small.yaml", "kernel: mh", "kernel: imgs");
    sandbox.succeed(RUN);
    before.extend(written(&sandbox, "small"));
    sandbox.edit("small.yaml", "seed: 1", "seed: 2");
    sandbox.succeed(RUN);
    sandbox.write("small.yaml", study([0, 0, 2, 0, 0, 0, 0]));
    assert_eq!(sandbox.stages(&["--dry-run"])[1]["bytes"], 0);
    assert_eq!(sandbox.rerun(&[]), ["chains", "trace"]);
    assert_eq!(written(&sandbox, "small"), before);
    sandbox.assert_as_if_fresh();
}

#[cfg(unix)]
#[test]
fn a_shorter_run_leaves_the_checkpoints_of_an_unfinished_longer_one() {
    let sandbox = finished([0; 7]);
    let left =
        || sandbox.stages(&["--dry-run", "--stage", "chains"])[1]["seconds"].as_f64().unwrap();
    sandbox.edit("small.yaml", "iterations: 300,", "iterations: 1e9,");
    let whole = left();
    let mut command =
        sandbox.command(&[RUN, &["--stage", "chains", "--checkpoint-every", "0.01"]].concat());
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while left() > whole * (1.0 - 1e-5) {
        assert!(child.try_wait().unwrap().is_none(), "the run ended early");
    }
    crate::support::signal(&child, "INT");
    child.wait().unwrap();
    let reached = left();
    for shorter in ["400", "100"] {
        sandbox.edit("small.yaml", "iterations: 1e9,", &format!("iterations: {shorter},"));
        assert!(!sandbox.succeed(RUN).err.contains("damaged"));
        sandbox.assert_as_if_fresh();
        sandbox.write("small.yaml", study([0; 7]).replace("iterations: 300,", "iterations: 1e9,"));
        assert_eq!(left(), reached);
    }
    assert_eq!(spares(&sandbox).iter().filter(|spare| spare["finished"] == false).count(), 1);
    sandbox.succeed(&["clean", "out", "--yes"]);
    assert!(spares(&sandbox).is_empty() && left() > reached);
}

#[test]
fn a_forgotten_scale_is_announced_and_only_clean_deletes() {
    let sandbox = Sandbox::new();
    let lengths = "iterations: {smoke: 1, quick: 300, paper: 9000},";
    sandbox.write("small.yaml", study([0; 7]).replace("iterations: 300,", lengths));
    sandbox.stages(&["--scale", "paper"]);
    let (long, bytes) = (sandbox.results("out"), sandbox.results("out/small/chains"));
    let bytes: usize = bytes.values().map(Vec::len).sum();
    assert!(sandbox.succeed(&[RUN, &["--dry-run"]].concat()).out.contains("A run sets aside"));
    sandbox.succeed(RUN);
    let [spare] = &spares(&sandbox)[..] else { panic!("one result is set aside") };
    assert_eq!(spare["reason"], "iterations changed from 9000 to 300");
    assert!((bytes..bytes + 20_000).contains(&(spare["bytes"].as_u64().unwrap() as usize)));

    let clean = |answer: &str| {
        let mut command = sandbox.command(&["clean", "out"]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(answer.as_bytes()).unwrap();
        assert!(
            Ran::from(child.wait_with_output().unwrap()).out.contains("small/chains  set aside")
        );
    };
    ["", "n\n", "yesterday\n"].into_iter().for_each(clean);
    sandbox.succeed(&["clean", "out", "--stage", "weights", "--yes"]);
    assert_eq!(sandbox.rerun(&["--scale", "paper"]), ["trace"]);
    assert!(sandbox.results("out") == long);

    let folder = PathBuf::from(spares(&sandbox)[0]["folder"].as_str().unwrap());
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    clean("y\n");
    assert!(spares(&sandbox).is_empty() && sandbox.results("out") == long);
    assert!(sandbox.path("out/small/chains/notes.txt").exists());
    assert_eq!(sandbox.rerun(&[]), ["chains", "trace"]);
}

#[test]
fn clean_spares_what_the_file_would_bring_back() {
    let sandbox = finished([0; 7]);
    sandbox.edit("small.yaml", "seed: 1", "seed: 2");
    sandbox.succeed(RUN);
    sandbox.edit("small.yaml", "seed: 2", "seed: 1");
    assert_eq!(sandbox.json(&["clean", "out", "--yes"])["deleted"], false);
    assert_eq!(sandbox.rerun(&[]), ["trace"]);
    fs::remove_file(sandbox.path("small.yaml")).unwrap();
    assert_eq!(sandbox.json(&["clean", "out", "--yes"])["spares"].as_array().unwrap().len(), 4);
    assert!(!sandbox.path("out/small/.aside").exists());
}

#[test]
fn two_files_with_one_stem_have_a_folder_each() {
    let sandbox = finished([0; 7]);
    let first = sandbox.results("out/small");
    let run = |file: &str| {
        let report = sandbox.json(&["run", file, "--out", "out"]);
        let ran = report["stages"].as_array().unwrap().iter().any(|own| own["state"] != "done");
        (report["page"].as_str().unwrap().replace('\\', "/"), ran)
    };
    // A mere copy shares the folder, until it differs.
    sandbox.write("other/small.yaml", study([0; 7]));
    assert_eq!(run("other/small.yaml"), ("out/small/index.html".into(), false));
    sandbox.edit("other/small.yaml", "seed: 1", "seed: 2");
    assert_eq!(run("other/small.yaml"), ("out/small-2/index.html".into(), true));
    assert_eq!(run("small.yaml"), ("out/small/index.html".into(), false));
    assert!(sandbox.results("out/small") == first);
    assert!(sandbox.succeed(&["status", "out"]).out.contains("Nothing to run"));

    // Files that have moved keep their folders.
    fs::create_dir(sandbox.path("moved")).unwrap();
    for name in ["other", "small.yaml"] {
        fs::rename(sandbox.path(name), sandbox.path(&format!("moved/{name}"))).unwrap();
    }
    assert_eq!(run("moved/other/small.yaml"), ("out/small-2/index.html".into(), false));
    assert_eq!(run("moved/small.yaml"), ("out/small/index.html".into(), false));
}
