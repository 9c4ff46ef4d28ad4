//! How often a result that is marked reliable is right, over runs with exact answers.
//!
//! No run is shown its exact answer, so the verdicts rest on the samples alone.

mod models;
mod series;
mod springs;

use rayon::prelude::*;
use serde_json::Value;

const SEEDS: u64 = 50;

/// One result of a run, as its distance from the truth in its own errors.
#[derive(Clone, Copy)]
struct Outcome {
    errors_off: f64,
    reliable: bool,
}

impl Outcome {
    fn new(value: f64, error: f64, exact: f64, reliable: bool) -> Self {
        Self { errors_off: (value - exact).abs() / error, reliable: reliable && !value.is_nan() }
    }

    /// Reads the `value` and the `error` in a `row` of a command's JSON.
    fn of(row: &Value, [value, error]: [&str; 2], exact: f64) -> Self {
        let number = |key: &str| row[key].as_f64().unwrap_or(f64::NAN);
        Self::new(number(value), number(error), exact, row["reliable"] == true)
    }
}

/// A kind of run, and its outcomes for a seed.
type Kind = (&'static str, fn(u64) -> Vec<Outcome>);

/// The JSON of a command on these `files`, or null if it refuses them.
fn command(name: &str, files: &[String], flags: &str) -> Value {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    let mut command = super::process::ours();
    command.args([name, "--json"]).args(flags.split_whitespace());
    for (index, text) in files.iter().enumerate() {
        let path = folder.path().join(index.to_string());
        std::fs::write(&path, text).expect("there is room for the file");
        command.arg(path);
    }
    serde_json::from_slice(&command.output().expect("the program starts").stdout)
        .unwrap_or_default()
}

/// Prints the share of the `runs` all of whose results are reliable, and how far off reliable results are.
fn summarise(name: &str, runs: &[Vec<Outcome>]) {
    let trusted =
        100 * runs.iter().filter(|run| run.iter().all(|own| own.reliable)).count() / runs.len();
    let gaps = runs.iter().flatten().filter(|own| own.reliable).map(|own| own.errors_off);
    let count = gaps.clone().count();
    let covered = gaps.clone().filter(|&off| off <= 2.0).count() as f64 / count as f64;
    let worst = gaps.fold(f64::NAN, f64::max);
    println!("{name:<58}{trusted:>13}%{count:>10}{:>11.1}%{worst:>8.1}", 100.0 * covered);
}

pub(super) fn run() {
    println!(
        "{:<58}{:>14}{:>10}{:>12}{:>8}",
        "kind of run", "reliable runs", "results", "within two", "worst"
    );
    let of_kinds = |kinds: &[&[Kind]]| {
        let mut all = Vec::new();
        for (name, kind) in kinds.concat() {
            let runs: Vec<_> = (0..SEEDS).into_par_iter().map(kind).collect();
            summarise(&format!("  {name}"), &runs);
            all.extend(runs);
        }
        all
    };
    let sound = of_kinds(&[series::SOUND, springs::SOUND, models::SOUND]);
    summarise("all sound runs (target: 90% reliable)", &sound);
    let faulty = of_kinds(&[series::FAULTY, springs::FAULTY, models::FAULTY]);
    summarise("all faulty runs", &faulty);
    summarise("all (target: 90% within two, none six off)", &[sound, faulty].concat());
    println!("not counted above, since chance can hide these faults altogether:");
    of_kinds(&[series::HIDDEN]);
}
