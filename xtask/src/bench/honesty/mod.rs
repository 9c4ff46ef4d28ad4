//! How often a result that is marked reliable is right, over runs with exact answers.
//!
//! No run is shown its exact answer, so the verdicts rest on the samples alone.

mod models;
mod series;
mod springs;

use std::process::Command;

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

    /// Of the `value` and the `error` in a `row` of a command's JSON.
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
    let mut command = Command::new(std::env::current_exe().expect("the program has a path"));
    command.args([name, "--json"]).args(flags.split_whitespace());
    for (index, text) in files.iter().enumerate() {
        let path = folder.path().join(index.to_string());
        std::fs::write(&path, text).expect("there is room for the file");
        command.arg(path);
    }
    serde_json::from_slice(&command.output().expect("the program starts").stdout)
        .unwrap_or_default()
}

#[derive(Default)]
struct Counts {
    runs: usize,
    /// The runs all of whose results are reliable.
    trusted: usize,
    reliable: Vec<f64>,
}

impl Counts {
    fn add(&mut self, runs: &[Vec<Outcome>]) {
        self.runs += runs.len();
        self.trusted += runs.iter().filter(|run| run.iter().all(|own| own.reliable)).count();
        let reliable = runs.iter().flatten().filter(|own| own.reliable);
        self.reliable.extend(reliable.map(|own| own.errors_off));
    }

    fn print(&self, name: &str) {
        let (count, trusted) = (self.reliable.len(), 100 * self.trusted / self.runs);
        let covered = self.reliable.iter().filter(|&&off| off <= 2.0).count() as f64 / count as f64;
        let worst = self.reliable.iter().copied().fold(f64::NAN, f64::max);
        println!("{name:<58}{trusted:>13}%{count:>10}{:>11.1}%{worst:>8.1}", 100.0 * covered);
    }
}

pub(super) fn run() {
    println!(
        "{:<58}{:>14}{:>10}{:>12}{:>8}",
        "kind of run", "reliable runs", "results", "within two", "worst"
    );
    let of_kinds = |kinds: &[&[Kind]]| {
        let mut all = Vec::new();
        for (name, kind) in kinds.concat() {
            let (runs, mut counts) =
                ((0..SEEDS).into_par_iter().map(kind).collect::<Vec<_>>(), Counts::default());
            counts.add(&runs);
            counts.print(&format!("  {name}"));
            all.extend(runs);
        }
        all
    };
    let mut together = Counts::default();
    for (name, kinds) in [
        ("all sound runs (target: 90% reliable)", [series::SOUND, springs::SOUND, models::SOUND]),
        ("all faulty runs", [series::FAULTY, springs::FAULTY, models::FAULTY]),
    ] {
        let (runs, mut counts) = (of_kinds(&kinds), Counts::default());
        counts.add(&runs);
        counts.print(name);
        together.add(&runs);
    }
    together.print("all (target: 90% within two, none six off)");
    println!("not counted above, since chance can hide these faults altogether:");
    of_kinds(&[series::HIDDEN]);
}
