//! The manual's reference is what the code says, and lists what the program writes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

/// It writes every table that takes no molecule, and no more than a moment.
const PIPELINE: &str = "version: 1
anchors: [&well {kind: weights, model: {kind: double-well}, iterations: 50, rounds: 1, chains: 4, pilot_steps: 50}]
stages:
  learned: {<<: *well, ladder: {beta: [0.1, 0.3], rungs: [3, 4]}, method: sams}
  tuned: {<<: *well, ladder: {beta: [0.1, 0.3], rungs: 3, spacing: tuned}}
  chains: {kind: sample, weights: learned, kernel: [mh, imgs], steps: 50, iterations: 400, chains: 4, measure_every: 25}
  still: {kind: sample, weights: learned, kernel: fixed, start: spread, iterations: 100, chains: 4}
  own: {kind: import, file: own.csv}
  times: {kind: autocorrelation, samples: chains, windows: 100}
  growth: {kind: scaling, times: times}
  means: {kind: averages, samples: chains, beta: 0.2}
  shape: {kind: profile, samples: chains, beta: 0.2, coordinate: x, bins: {from: -2, to: 2, count: 4}}
  shares: {kind: occupancy, samples: chains}
  trace: {kind: history, samples: chains, iterations: 10}
  rates: {kind: relaxation, samples: still, observable: energy}
  guess: {kind: predict, samples: own, observables: x, kernel: imgs, rungs: 3, readings: sh1}
  ideal: {kind: predict, samples: chains, kernel: imgs, rungs: 3, memory: false}
  gap: {kind: comparison, predictions: ideal, times: times}
  print: {kind: table, times: times, reference: mh}
";

/// The page describes these in words, since the model or the stage decides them.
const IN_WORDS: [&str; 7] = ["kernel", "delta", "rungs", "x", "sum_energy", "sum_x", "advice"];

fn xtask(folder: &Path, arguments: &[&str]) -> Vec<u8> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn committed(page: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference");
    fs::read_to_string(folder.join(page)).unwrap()
}

/// The columns that the page lists for each table, under headings such as "The stage `sample`".
fn listed_columns() -> BTreeMap<(String, String), BTreeSet<String>> {
    let (mut listed, mut place) = (BTreeMap::<_, BTreeSet<_>>::new(), Default::default());
    for line in committed("columns.md").lines() {
        let (owner, table): &mut (String, String) = &mut place;
        if let Some(heading) = line.strip_prefix("## ") {
            *owner = heading.into();
        } else if let Some(heading) = line.strip_prefix("### ") {
            *table = heading.replace('`', "");
        } else if let Some(cell) = line.split('|').nth(1) {
            let names = cell.split('`').skip(1).step_by(2).map(String::from);
            listed.entry(place.clone()).or_default().extend(names);
        }
    }
    listed
}

fn assert_is_listed<'a>(owner: String, table: &str, columns: impl Iterator<Item = &'a str>) {
    let place = (owner, table.to_owned());
    let listed =
        listed_columns().remove(&place).unwrap_or_else(|| panic!("{place:?} is not listed"));
    let is_declared = |name: &&str| !IN_WORDS.contains(name);
    let listed = BTreeSet::from_iter(listed.iter().map(String::as_str).filter(is_declared));
    assert_eq!(listed, columns.filter(is_declared).collect(), "{place:?}");
}

/// A folder with a pilot run of springs on two rungs.
fn with_a_pilot() -> tempfile::TempDir {
    use rand::SeedableRng;
    use rand_distr::{Distribution, Gamma};
    let mut generator = ladderlift::tempering::Generator::seed_from_u64(1);
    let mut text = "beta,energy,x\n".to_owned();
    for row in 0..4000 {
        let beta = [1.0, 1.2][row / 2000];
        let [energy, x] =
            [10.0, 2.0].map(|shape| Gamma::new(shape, 1.0 / beta).unwrap().sample(&mut generator));
        text += &format!("{beta},{energy},{x}\n");
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("own.csv"), text).unwrap();
    folder
}

#[test]
fn the_committed_pages_are_those_that_the_code_gives() {
    let folder = tempfile::tempdir().unwrap();
    xtask(folder.path(), &["docs", "."]);
    for page in ["keys.md", "columns.md"] {
        let fresh = fs::read_to_string(folder.path().join(page)).unwrap();
        assert!(
            fresh == committed(page),
            "run `cargo xtask docs`: docs/reference/{page} is out of date"
        );
    }
}

#[test]
fn the_tables_of_stages_have_the_listed_columns() {
    let folder = with_a_pilot();
    fs::write(folder.path().join("all.yaml"), PIPELINE).unwrap();
    let json = |arguments: &[&str]| {
        serde_json::from_slice::<Value>(&xtask(folder.path(), arguments)).unwrap()
    };
    let report = json(&["run", "all.yaml", "--json"]);
    for stage in report["stages"].as_array().unwrap() {
        let tables = json(&["show", stage["folder"].as_str().unwrap(), "--json"]);
        for table in tables["rows"].as_array().unwrap() {
            let name = Path::new(table["table"].as_str().unwrap()).file_stem().unwrap();
            assert_is_listed(
                format!("The stage `{}`", stage["kind"].as_str().unwrap()),
                name.to_str().unwrap(),
                table["columns"].as_str().unwrap().split(", "),
            );
        }
    }
}

#[test]
fn the_tables_of_commands_have_the_listed_columns() {
    let folder = with_a_pilot();
    for (command, flags, tables) in [
        ("tau", "--column x", &["tau"][..]),
        (
            "reweight",
            "--at 1.1 --average x --profile x,energy",
            &["states", "at", "averages", "profile"],
        ),
        (
            "predict",
            "--rungs 3 --kernel imgs",
            &["predictions", "weights", "memory", "tuned", "barrier"],
        ),
    ] {
        let arguments =
            Vec::from_iter([command, "own.csv", "--json"].into_iter().chain(flags.split(' ')));
        let answer: Value = serde_json::from_slice(&xtask(folder.path(), &arguments)).unwrap();
        for &table in tables {
            let rows = if command == "tau" { &answer } else { &answer[table] };
            let row = rows.get(0).unwrap_or(rows).as_object().expect(table);
            let columns = row.keys().map(String::as_str).filter(|name| *name != "warnings");
            assert_is_listed(format!("The command `{command}`"), table, columns);
        }
    }
}
