//! Only what depends on a change runs again, and nothing that a user keeps there is lost.

use std::fs;

use crate::support::{Sandbox, files_below};

fn finished() -> Sandbox {
    let sandbox = Sandbox::small();
    assert_eq!(sandbox.rerun(&[]).len(), 15);
    sandbox
}

#[test]
fn comments_key_order_spelling_and_file_times_run_nothing() {
    let sandbox = finished();
    sandbox.edit("small.yaml", "# Every kind", "# Each kind");
    sandbox.edit(
        "small.yaml",
        "    delta: 0.5\n    steps: 2\n",
        "    steps: 2e0\n    burn_in: 1e3\n    delta: [.50]\n",
    );
    sandbox.edit("claims.yaml", "claims:", "claims: # a remark");
    for path in files_below(&sandbox.path("out")) {
        fs::File::options()
            .write(true)
            .open(path)
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap();
    }
    assert_eq!(sandbox.rerun(&[]), [""; 0]);
}

#[test]
fn a_change_runs_what_depends_on_it_and_the_dry_run_says_why() {
    let sandbox = finished();
    for (file, from, to, reason, stages) in [
        (
            "small.yaml",
            "title: Small",
            "title: Large",
            "title changed from Small to Large",
            &["picture"][..],
        ),
        (
            "small.yaml",
            "igs, steps: 9",
            "igs, steps: 8",
            "steps changed from 9 to 8",
            &["walk", "shape", "trace", "picture"],
        ),
        ("claims.yaml", "greater: true", "ratio: 2", "claims changed", &["verdicts"]),
        // The weights stay the same, and the samples must not.
        (
            "small.yaml",
            "double-well}",
            "double-well, step: 0.1}",
            "model.step changed",
            &["exact", "walk", "shape", "trace", "still", "rates", "picture"],
        ),
    ] {
        let before = sandbox.results("out");
        sandbox.edit(file, from, to);
        assert!(
            sandbox
                .succeed(&["run", "small.yaml", "--out", "out", "--dry-run"])
                .out
                .contains(reason),
            "{reason}"
        );
        assert!(sandbox.succeed(&["status", "out"]).out.contains(reason), "{reason}");
        assert!(sandbox.results("out") == before);
        assert_eq!(sandbox.rerun(&["--dry-run"]), stages);
        assert_eq!(sandbox.rerun(&[]), stages);
        sandbox.assert_as_if_fresh();
    }
}

#[test]
fn a_stage_brings_what_it_needs_and_force_runs_it_alone_again() {
    let sandbox = Sandbox::small();
    assert_eq!(
        sandbox.rerun(&["--stage", "growth", "--dry-run"]),
        ["weights", "chains", "times", "growth"]
    );
    assert!(!sandbox.path("out").exists());
    assert_eq!(sandbox.rerun(&["--stage", "times"]), ["weights", "chains", "times"]);
    assert_eq!(sandbox.rerun(&["--stage", "chains", "--force"]), ["chains"]);
    assert_eq!(sandbox.rerun(&["--stage", "growth"]), ["growth"]);
    let status = sandbox.succeed(&["status", "out/small"]).out;
    assert_eq!(
        [" done", " missing"].map(|state| status.matches(state).count()),
        [4, 11],
        "{status}"
    );
    let ran = sandbox.run(&["run", "small.yaml", "--stage", "time"]);
    assert!(ran.code == Some(2) && ran.err.contains("did you mean `times`"), "{}", ran.err);
}

#[test]
fn a_wider_sweep_leaves_the_old_cases_files_untouched() {
    let sandbox = finished();
    let written = |path| (fs::metadata(&path).unwrap().modified().unwrap(), path);
    let before: Vec<_> = files_below(&sandbox.path("out/small/chains/samples.parquet"))
        .into_iter()
        .map(written)
        .collect();
    sandbox.edit("small.yaml", "[imh, imgs]", "[mh, imh, imgs]");
    sandbox.edit("small.yaml", "[3, 4]", "[2, 3, 4]");
    sandbox.rerun(&[]);
    let after: Vec<_> = files_below(&sandbox.path("out/small/chains/samples.parquet"))
        .into_iter()
        .map(written)
        .collect();
    assert_eq!((before.len(), after.len()), (4, 9));
    assert!(before.iter().all(|part| after.contains(part)));
    sandbox.assert_as_if_fresh();
}

#[test]
fn a_run_made_longer_or_shorter_equals_one_of_that_length() {
    let sandbox = finished();
    // The first extension passes the end of a part.
    for (from, to) in [("201", "100001"), ("100001", "100002"), ("100002", "50")] {
        sandbox.edit(
            "small.yaml",
            &format!("iterations: {from}\n"),
            &format!("iterations: {to}\n"),
        );
        let estimate =
            sandbox.stages(&["--dry-run", "--stage", "chains"])[1]["seconds"].as_f64().unwrap();
        assert_eq!(estimate < 1e-5, to == "100002", "only what is left is counted: {estimate}");
        sandbox.rerun(&[]);
        sandbox.assert_as_if_fresh();
    }
}

#[test]
fn damage_is_named_and_made_good() {
    let sandbox = finished();
    let part = files_below(&sandbox.path("out/small/chains/samples.parquet")).remove(0);
    let checkpoint = files_below(&sandbox.path("out/small/chains/checkpoints")).remove(1);
    let others = ["times/tau.parquet", "weights/checkpoints/k3.cbor", "walk/manifest.json"]
        .map(|name| sandbox.path(&format!("out/small/{name}")));
    for path in [part, checkpoint].into_iter().chain(others) {
        for cut_short in [true, false] {
            let (mut bytes, modified) =
                (fs::read(&path).unwrap(), fs::metadata(&path).unwrap().modified().unwrap());
            if cut_short {
                bytes.truncate(bytes.len() / 2)
            } else {
                bytes[40] ^= 0x55
            }
            fs::write(&path, bytes).unwrap();
            if cfg!(unix) {
                fs::File::options()
                    .write(true)
                    .open(&path)
                    .unwrap()
                    .set_modified(modified)
                    .unwrap();
            }
            let ran = sandbox.succeed(&["run", "small.yaml", "--out", "out"]);
            assert!(
                ran.err.contains(&format!("{} is damaged", path.file_name().unwrap().display())),
                "{}",
                ran.err
            );
            sandbox.assert_as_if_fresh();
        }
    }
}

#[test]
fn files_that_the_runner_did_not_write_survive() {
    let sandbox = finished();
    let names =
        ["notes.txt", "chains/notes.txt", "chains/plots/mine.txt", "chains/checkpoints/mine.txt"];
    for name in names.iter().chain(&["chains/samples.parquet/mine.txt"]) {
        sandbox.write(&format!("out/small/{name}"), "mine");
    }
    sandbox.write("out/small/picture/figure.svg", "mine");
    sandbox.edit("small.yaml", "steps: 2", "steps: 3");
    sandbox.edit("small.yaml", "  visits: {kind: occupancy, samples: chains}\n", "");
    sandbox.rerun(&[]);
    for name in
        names.iter().chain(&["chains/kept/samples.parquet/mine.txt", "picture/figure.svg.kept"])
    {
        assert_eq!(fs::read_to_string(sandbox.path(&format!("out/small/{name}"))).unwrap(), "mine");
    }
    assert!(sandbox.path("out/small/visits/occupancy.parquet").exists());
}

#[test]
fn a_failed_stage_keeps_its_old_result_and_blocks_only_its_readers() {
    let sandbox = finished();
    let before = sandbox.results("out/small/trace");
    // A file where the stage wants a folder for its work.
    sandbox.write("out/small/.work/trace", "");
    sandbox.edit("small.yaml", "seed: 3", "seed: 4");
    let ran = sandbox.run(&["run", "small.yaml", "--out", "out"]);
    assert_eq!(ran.code, Some(1));
    let state = |stage: &str| {
        ran.out.lines().find_map(|line| line.strip_prefix(stage)?.split_whitespace().next())
    };
    assert_eq!(
        ["trace", "picture", "verdicts"].map(state),
        ["failed", "blocked", "ran"].map(Some),
        "{}",
        ran.err
    );
    assert!(sandbox.results("out/small/trace") == before);
}

#[test]
fn a_result_from_a_later_version_is_left_alone() {
    let sandbox = finished();
    sandbox.edit("out/small/shape/manifest.json", "\"format\": 1", "\"format\": 99");
    let ran = sandbox.run(&["run", "small.yaml", "--out", "out"]);
    assert!(ran.code == Some(1) && ran.err.contains("later version"), "{}", ran.err);
    assert!(
        fs::read_to_string(sandbox.path("out/small/shape/manifest.json"))
            .unwrap()
            .contains("\"format\": 99")
    );
}

#[test]
fn samples_outlive_their_manifest() {
    let sandbox = finished();
    let written = || {
        fs::metadata(&files_below(&sandbox.path("out/small/walk/samples.parquet"))[0])
            .unwrap()
            .modified()
            .unwrap()
    };
    let before = written();
    fs::remove_file(sandbox.path("out/small/walk/manifest.json")).unwrap();
    assert_eq!(sandbox.rerun(&[]), ["walk"]);
    assert_eq!(written(), before);
}
