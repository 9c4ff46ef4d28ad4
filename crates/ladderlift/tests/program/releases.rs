//! What earlier versions stored still opens, and results do not change unannounced.
//!
//! `tests/stored/format-1` must never be made again. A new format gets a folder of its own.

use std::collections::BTreeMap;
use std::fs;

use ladderlift::pipeline::Table;
use ladderlift::tempering::InstructionSet;

use crate::molecules::peptide;
use crate::support::{Sandbox, files_below, packaged};

fn manifest(sandbox: &Sandbox, folder: &str, stage: &str) -> serde_json::Value {
    serde_json::from_slice(
        &fs::read(sandbox.path(&format!("{folder}/small/{stage}/manifest.json"))).unwrap(),
    )
    .unwrap()
}

#[test]
fn a_stored_result_opens_whole_and_its_checkpoints_extend_it() {
    let (sandbox, stored) = (Sandbox::small(), packaged("tests/stored/format-1"));
    for path in files_below(stored.as_ref()) {
        sandbox
            .write(path.strip_prefix(&stored).unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        if path.extension().is_some_and(|end| end == "parquet") {
            assert!(Table::read(&path).unwrap().rows().len() > 0);
        }
    }
    // A stage may be stale only because its kind has a new version, or its input is stale.
    for stage in sandbox.stages(&["--dry-run"]) {
        let reason = stage["reason"].as_str().unwrap();
        assert!(
            stage["state"] == "done"
                || reason.starts_with("this program computes version")
                || reason.starts_with("its input"),
            "{stage}"
        );
    }
    sandbox.edit("small.yaml", "iterations: 201", "iterations: 400");
    sandbox.edit("small.yaml", "igs, steps: 9, iterations: 100", "igs, steps: 9, iterations: 150");
    sandbox.edit("small.yaml", "[3, 4]", "[3, 4, 5]");
    assert!(!sandbox.succeed(&["run", "small.yaml", "--out", "out"]).err.contains("damaged"));
    sandbox.assert_as_if_fresh_where(|path| !is_traffic(path));
    // These checkpoints have no counts of moves, so only the new ladder has any.
    let traffic = sandbox.table("out/small/chains/traffic");
    assert!(traffic.rows().len() > 0 && traffic.rows().all(|row| row.number("rungs") == 5.0));
}

fn is_traffic(path: &std::path::Path) -> bool {
    path.ends_with("traffic.parquet") || path.ends_with("rung_visits.parquet")
}

/// "kind version hash" for each kind of stage in the sandbox's pipeline.
fn fingerprints(sandbox: &Sandbox) -> Vec<String> {
    let mut hashes: BTreeMap<String, blake3::Hasher> = BTreeMap::new();
    for stage in sandbox.rerun(&[]) {
        let manifest = manifest(sandbox, "out", &stage);
        for (name, bytes) in sandbox.results(&format!("out/small/{stage}")) {
            let kind =
                if is_traffic(&name) { "traffic" } else { manifest["kind"].as_str().unwrap() };
            let hasher = hashes.entry(format!("{kind} {}", manifest["kind_version"])).or_default();
            // The values, not the bytes: a new Parquet library may encode them differently.
            match name.extension().unwrap().to_str() {
                Some("parquet") => hasher.update(
                    format!("{:?}", cells(&sandbox.path(&format!("out/small/{stage}")).join(name)))
                        .as_bytes(),
                ),
                Some("svg" | "md" | "tex" | "dcd") => hasher.update(&bytes),
                _ => hasher,
            };
        }
    }
    hashes
        .iter()
        .map(|(kind, hasher)| format!("{kind} {}", &hasher.finalize().to_string()[..16]))
        .collect()
}

const PREDICTIONS: &str = "stages:
  predicted: {kind: predict, samples: chains, kernel: [mh, imh, gs, igs, mgs, imgs], delta: 0.5, readings: sh1}
  agreement: {kind: comparison, predictions: predicted, times: times}
";

const FURTHER: &str = "version: 1
stages:
  sams: {kind: weights, model: {kind: ising-field, side: 3, beta: 0.3}, ladder: {field: [-1, 1], rungs: 4}, method: sams, iterations: 50, rounds: 2}
  flat: {kind: weights, model: {kind: double-well}, ladder: {beta: [0.2, 1], rungs: 4}, method: wang-landau, iterations: 50, rounds: 2}
  chains: {kind: sample, weights: sams, kernel: [mirror, suwa-todo, barker, imh, igs, imgs], flip: sh1, steps: 2, iterations: 100}
  own: {kind: import, file: own.csv}
";

#[test]
fn a_kinds_results_change_only_with_its_version() {
    let mut found = fingerprints(&Sandbox::small());
    let predictions = Sandbox::small();
    predictions.edit("small.yaml", "stages:\n", PREDICTIONS);
    let new = |line: &String| line.starts_with("predict") || line.starts_with("comparison");
    found.extend(fingerprints(&predictions).into_iter().filter(new));
    let further = Sandbox::new();
    further.write("small.yaml", FURTHER);
    further.write("own.csv", "beta,energy,x\n1,5,0.1\n2,3,0.2\n1,4,0.3\n2,4,0.4\n");
    found.extend(fingerprints(&further).into_iter().map(|line| format!("further-{line}")));
    // The portable path rounds molecules differently.
    if InstructionSet::best().name() != "portable" {
        found.extend(fingerprints(&peptide()).into_iter().map(|line| format!("molecule-{line}")));
    }
    let golden = include_str!("../stored/golden.txt");
    let changed: Vec<_> =
        found.iter().filter(|line| golden.lines().all(|known| known != *line)).collect();
    assert!(
        changed.is_empty(),
        "raise the version of the first kind that changed, then put these in tests/stored/golden.txt: {changed:#?}"
    );
}

fn cells(path: &std::path::Path) -> (Vec<String>, Vec<Vec<ladderlift::pipeline::Value>>) {
    let table = Table::read(path).unwrap();
    (
        table.names().map(String::from).collect(),
        table.rows().map(|row| row.values().collect()).collect(),
    )
}
