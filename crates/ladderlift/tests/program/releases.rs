//! What earlier versions stored still opens, and results do not change unannounced.
//!
//! The folders in `tests/stored` must never be made again. A new format or release gets its own.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use ladderlift::pipeline::{Table, Value};
use ladderlift::tempering::InstructionSet;

use crate::molecules::peptide;
use crate::support::{Sandbox, files_below, packaged};
use crate::verify::edit_manifest;

fn manifest(sandbox: &Sandbox, folder: &str, stage: &str) -> serde_json::Value {
    serde_json::from_slice(
        &fs::read(sandbox.path(&format!("{folder}/small/{stage}/manifest.json"))).unwrap(),
    )
    .unwrap()
}

#[test]
fn a_stored_result_opens_whole_and_is_brought_up_to_date() {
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
    let samples = |sandbox: &Sandbox| {
        let mut all = sandbox.results("out");
        all.retain(|path, _| path.parent().is_some_and(|own| own.ends_with("samples.parquet")));
        all
    };
    let (stored, original) = (samples(&sandbox), fs::read(sandbox.path("small.yaml")).unwrap());
    let analyses = ["times", "means", "visits", "shape", "trace", "rates"];
    let forced = analyses.into_iter().flat_map(|stage| ["--stage", stage]).chain(["--force"]);
    sandbox.stages(&[]);
    assert_eq!(sandbox.rerun(&Vec::from_iter(forced)), analyses);
    // The well's samples stay. Those of the small lattice were wrong, and are made again.
    let (released, stored) = (stored, samples(&sandbox));
    let kept = released.iter().filter(|&(path, bytes)| stored.get(path) == Some(bytes));
    assert!(stored.len() == 6 && kept.map(|own| own.0.starts_with("small/chains")).eq([false; 2]));

    // A wider sweep keeps the old cases, and a longer run sets the old one aside.
    sandbox.edit("small.yaml", "[3, 4]", "[3, 4, 5]");
    sandbox.edit("small.yaml", "[imh, imgs]", "[mh, imh, imgs]");
    assert!(!sandbox.succeed(&["run", "small.yaml", "--out", "out"]).err.contains("damaged"));
    let wider = samples(&sandbox);
    assert!(wider.len() == 11 && stored.iter().all(|(path, bytes)| wider[path] == *bytes));
    sandbox.succeed(&["verify", "out"]);
    sandbox.edit("small.yaml", "igs, steps: 9, iterations: 100", "igs, steps: 9, iterations: 150");
    sandbox.stages(&[]);
    sandbox.write("small.yaml", original);
    sandbox.stages(&[]);
    assert!(samples(&sandbox) == stored);
}

fn is_traffic(path: &Path) -> bool {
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

fn cells(path: &Path) -> (Vec<String>, Vec<Vec<Value>>) {
    let table = Table::read(path).unwrap();
    (
        table.names().map(String::from).collect(),
        table.rows().map(|row| row.values().collect()).collect(),
    )
}

/// The files of a folder of `tests/stored/release-0.1.0`, the hidden ones too, by relative path.
fn released_files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let root = PathBuf::from(packaged(&format!("tests/stored/release-0.1.0/{folder}")));
    let (mut files, mut waiting) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            files.push((name, fs::read(path).unwrap()));
        }
    }
    files
}

/// `study.yaml`, with `out` as the release left it after Ctrl-C.
fn stopped_study() -> Sandbox {
    let sandbox = Sandbox::new();
    released_files("stopped").iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox
}

/// Adds the keys by which the changelog keeps the meaning of `study.yaml`.
fn upgrade(sandbox: &Sandbox) {
    for start in ["brief: &brief {", "  chains: {", "  long: {"] {
        sandbox.edit("study.yaml", start, &format!("{start}burn_in: 0, origin: random, "));
    }
    sandbox.edit("study.yaml", "frozen: {", "frozen: {chains: 1, burn_in: 0, origin: reference, ");
}

/// The same once the release has finished it. Only the files that this adds or changes are stored.
fn finished_study() -> Sandbox {
    let sandbox = stopped_study();
    fs::remove_dir_all(sandbox.path("out/study/.work")).unwrap();
    released_files("finished").iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
    sandbox
}

const RUN_STUDY: &[&str] = &["run", "study.yaml", "--out", "out"];
/// The built-in models have drawn other random numbers since the release.
const STILL_RIGHT: [&str; 4] = ["walk", "still", "search", "late"];
/// These have a lattice of side 4.
const CORRECTED: [&str; 2] = ["weights", "frozen"];
const UNCHANGED: [&str; 2] = ["exact", "cold"];
/// Its blocks have changed, and so its errors.
const SAME_VALUES: &str = "study/own-means/averages.parquet";

fn stage_of<'a>(report: &'a serde_json::Value, stage: &str) -> &'a serde_json::Value {
    report["stages"].as_array().unwrap().iter().find(|found| found["name"] == stage).unwrap()
}

/// Each table's columns, by path. A folder of parts is one table, however it is cut.
fn study_tables(sandbox: &Sandbox) -> BTreeMap<PathBuf, BTreeMap<String, Vec<Value>>> {
    let is_table = |path: &&Path| path.extension().is_some_and(|end| end == "parquet");
    let mut tables: BTreeMap<_, BTreeMap<_, Vec<_>>> = BTreeMap::new();
    for file in sandbox.results("out").into_keys() {
        let Some(table) = file.ancestors().filter(is_table).last() else { continue };
        let columns = tables.entry(table.into()).or_default();
        let (names, rows) = cells(&sandbox.path("out").join(&file));
        for (index, name) in names.into_iter().enumerate() {
            columns.entry(name).or_default().extend(rows.iter().map(|row| row[index].clone()));
        }
    }
    tables
}

/// New tables and columns are allowed.
fn assert_has_the_released_columns(sandbox: &Sandbox) {
    let (released, found) = (study_tables(&finished_study()), study_tables(sandbox));
    assert_eq!(released.len(), 55);
    let values = [&released, &found].map(|tables| &tables[Path::new(SAME_VALUES)]["value"]);
    for pair in values[0].iter().zip(values[1]) {
        let (Value::Float(then), Value::Float(now)) = pair else { panic!("{pair:?}") };
        assert!((then - now).abs() < 1e-5, "{pair:?}");
    }
    for (table, columns) in &released {
        for (column, released) in columns {
            let place = format!("`{column}` of {}", table.display());
            let found = found.get(table).and_then(|columns| columns.get(column));
            let found = found.unwrap_or_else(|| panic!("{place} is missing"));
            if UNCHANGED.iter().any(|stage| table.starts_with(format!("study/{stage}"))) {
                // As text, so that NaN equals NaN.
                assert_eq!(format!("{released:?}"), format!("{found:?}"), "{place}");
            }
        }
    }
}

#[test]
fn a_run_that_the_release_stopped_says_why_it_starts_anew() {
    let sandbox = stopped_study();
    upgrade(&sandbox);
    let plan = sandbox.json(&[RUN_STUDY, &["--dry-run"]].concat());
    for stage in ["search", "frozen"] {
        let reason = stage_of(&plan, stage)["reason"].as_str().unwrap();
        assert!(reason.contains("its checkpoints are of version 1"), "{stage}: {reason}");
    }
    let ran = sandbox.succeed(RUN_STUDY);
    assert!(!ran.err.contains("damaged"), "{}", ran.err);
    assert_has_the_released_columns(&sandbox);
    sandbox.succeed(&["verify", "out"]);
}

#[test]
fn a_run_that_the_release_finished_passes_verify_and_keeps_its_samples() {
    let sandbox = finished_study();
    let before = sandbox.results("out");
    let said = sandbox.succeed(&["verify", "out"]).out;
    // `verify` also passes what it cannot check. These analyses must still be the release's.
    let analyses = ["long-times", "growth", "visits", "trace", "rates", "long-means"];
    let recomputed = analyses.map(|stage| (stage, "recomputed to"));
    for (stage, check) in recomputed.into_iter().chain([("walk", "drew other random numbers")]) {
        let of_stage = |line: &&str| line.starts_with(&format!("study/{stage} "));
        assert!(said.lines().filter(of_stage).any(|line| line.contains(check)), "{stage}: {said}");
    }

    let plan = sandbox.json(&[RUN_STUDY, &["--dry-run"]].concat());
    for stage in CORRECTED {
        let reason = stage_of(&plan, stage)["reason"].as_str().unwrap();
        assert!(reason.contains("corrects it: the sweep of a small"), "{stage}: {reason}");
    }
    let report = sandbox.json(RUN_STUDY);
    let after = sandbox.results("out");
    for stage in STILL_RIGHT {
        assert_eq!(stage_of(&report, stage)["state"], "done", "{stage}");
        let mut own = before.iter().filter(|(path, _)| path.starts_with(format!("study/{stage}")));
        assert!(own.all(|(path, bytes)| after[path] == *bytes), "{stage}");
    }
    assert_has_the_released_columns(&sandbox);
}

#[test]
fn summaries_of_the_release_stay_and_are_drawn_again_but_what_was_wrong_is_said() {
    let sandbox = finished_study();
    let is_a_sample =
        |name: &str| name.contains("samples.parquet/") || name.contains("checkpoints/");
    for file in
        files_below(&sandbox.path("out")).iter().filter(|file| is_a_sample(&file.to_string_lossy()))
    {
        fs::remove_file(file).unwrap();
    }
    sandbox.write("out/.summaries-only", "");
    let report = sandbox.json(RUN_STUDY);
    for stage in CORRECTED.into_iter().chain(["long-times", "long-means"]) {
        assert_eq!(stage_of(&report, stage)["state"], "done", "{stage}");
    }
    let page = fs::read_to_string(sandbox.path("out/study/index.html")).unwrap();
    assert!(page.contains("this program corrects it: the sweep of a small"));
    sandbox.succeed(&["verify", "out"]);
    let forced = sandbox.json(&[RUN_STUDY, &["--force", "--dry-run"]].concat());
    assert_eq!(stage_of(&forced, "long-times")["state"], "stale");
}

#[test]
fn samples_under_earlier_defaults_stay_until_their_stage_has_to_run() {
    let sandbox = finished_study();
    let run = |more: &[&str]| {
        let said = sandbox.succeed(&[RUN_STUDY, &["--stage", "walk"], more].concat()).err;
        let manifest = fs::read(sandbox.path("out/study/walk/manifest.json")).unwrap();
        let manifest: serde_json::Value = serde_json::from_slice(&manifest).unwrap();
        let is_told =
            said.contains("walk: its result stays") && said.contains("burn_in changed from 0");
        (manifest["settings"]["burn_in"].as_u64().unwrap(), is_told)
    };
    assert_eq!(run(&[]), (0, true));
    sandbox.edit("study.yaml", "iterations: 60", "iterations: 61");
    assert_eq!(run(&[]), (1000, false));
    sandbox.edit("study.yaml", "iterations: 61", "iterations: 60");
    assert_eq!(run(&[]), (0, true));
    assert_eq!(run(&["--force"]), (1000, false));
    assert_eq!(run(&[]), (1000, false));

    // What this release made under a key that is then removed is stale.
    sandbox.edit("study.yaml", "iterations: 60", "burn_in: 0, iterations: 62");
    assert_eq!(run(&[]), (0, false));
    sandbox.edit("study.yaml", "burn_in: 0, ", "");
    assert_eq!(run(&[]), (1000, false));
}

#[test]
fn an_analysis_of_the_release_that_comes_out_differently_is_named_and_skipped() {
    let sandbox = finished_study();
    let other = fs::read(sandbox.path("out/study/times/tau.parquet")).unwrap();
    edit_manifest(&sandbox, "out/study/visits", |manifest| {
        manifest["files"]["occupancy.parquet"] = blake3::hash(&other).to_string().into();
    });
    sandbox.write("out/study/visits/occupancy.parquet", other);

    let said = sandbox.run(&["verify", "out"]).out;
    let mut findings = said.lines().filter(|line| line.starts_with("study/visits "));
    let finding = findings.find(|line| line.contains("not checked")).expect(&said);
    for part in ["version 3 of `occupancy`, not 1", "recomputing it gives another result"] {
        assert!(finding.contains(part), "{part}: {finding}");
    }
}
