//! What ten times the job costs, in the time and the peak memory of a whole process.

use std::path::Path;

use ladderlift::tempering::Generator;
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;

use super::process::{self, Cost};

const TARGET: f64 = 12.0;

/// Fills an empty folder with a job of some size, and gives the arguments that run it there.
type Prepare = fn(&Path, usize) -> Vec<String>;

/// Each thing that can grow, with the smaller of its two sizes.
const GROWTHS: &[(&str, usize, Prepare)] = &[
    ("cases of a sweep, up to its report", 1000, cases),
    ("cases of a sweep that is up to date", 1000, finished_cases),
    ("cases in one panel of a figure", 300, drawn_cases),
    ("chains", 6553, chains),
    ("rungs, for the same rows, in `averages`", 200, averaged_rungs),
    ("rungs, for the same rows, in `reweight`", 200, reweighted_rungs),
    ("columns of a file, for one column's τ", 1000, columns),
    ("files given to `reweight`", 400, files),
    ("files, each at a temperature of its own", 200, files_of_rungs),
];

/// `LADDERLIFT_GROWTH` chooses the rows whose names hold it.
pub(super) fn run() {
    let chosen = std::env::var("LADDERLIFT_GROWTH").unwrap_or_default();
    println!("{:<58}{:>12}{:>14}{:>9}{:>8}", "growth", "size", "ten times", "ratio", "at most");
    for &(name, size, prepare) in GROWTHS.iter().filter(|(name, ..)| name.contains(&chosen)) {
        let [small, large] = [size, 10 * size].map(|size| {
            let folder = tempfile::tempdir().expect("a temporary folder can be made");
            measure(folder.path(), &prepare(folder.path(), size))
        });
        let row = |name: &str, small: f64, large: f64| {
            let ratio = large / small;
            let missed = if ratio > TARGET { "  missed" } else { "" };
            println!("{name:<58}{small:>12.2}{large:>14.2}{ratio:>9.1}{TARGET:>8}{missed}");
        };
        row(&format!("{size} {name}: seconds"), small.seconds, large.seconds);
        row("  peak memory, in MB", small.megabytes, large.megabytes);
    }
}

/// The cost of this program with these `arguments`, which must give an answer.
fn measure(folder: &Path, arguments: &[String]) -> Cost {
    let cost = process::cost(process::ours().args(arguments).arg("--json").current_dir(folder));
    let failed =
        [r#""state":"failed""#, r#""page":null"#].iter().any(|sign| cost.output.contains(sign));
    assert!(!cost.output.is_empty() && !failed, "{arguments:?} failed: {}", cost.output);
    cost
}

/// Writes a pipeline of these `stages`, and gives the arguments that run it.
fn pipeline(folder: &Path, stages: &[String]) -> Vec<String> {
    let text = format!("version: 1\nstages:\n  {}\n", stages.join("\n  "));
    std::fs::write(folder.join("job.yaml"), text).expect("there is room for the file");
    ["run", "job.yaml"].map(String::from).into()
}

/// Runs the `stages` beforehand, so that only the `last` one is measured.
fn after(folder: &Path, stages: &[String], last: &str) -> Vec<String> {
    measure(folder, &pipeline(folder, stages));
    pipeline(folder, &[stages, &[last.into()]].concat())
}

fn well(barrier: &str, rungs: usize) -> String {
    format!(
        "w: {{kind: weights, model: {{kind: double-well, barrier: {barrier}}}, \
         ladder: {{beta: [0.1, 1], rungs: {rungs}}}, method: exact}}"
    )
}

/// Two kernels and 50 values of Γ on each model.
fn sweep(cases: usize) -> [String; 3] {
    let barriers = Vec::from_iter((1..=cases / 100).map(|index| 1.0 + index as f64 / 16.0));
    let steps = Vec::from_iter(1..=50);
    [
        well(&format!("{barriers:?}"), 4),
        format!(
            "s: {{kind: sample, weights: w, kernel: [mh, imgs], steps: {steps:?}, \
             iterations: 50, burn_in: 0, chains: 1}}"
        ),
        "t: {kind: autocorrelation, samples: s, observables: beta}".into(),
    ]
}

fn cases(folder: &Path, cases: usize) -> Vec<String> {
    pipeline(folder, &sweep(cases))
}

fn finished_cases(folder: &Path, cases: usize) -> Vec<String> {
    after(folder, &sweep(cases), "")
}

fn drawn_cases(folder: &Path, cases: usize) -> Vec<String> {
    after(folder, &sweep(cases), "f: {kind: figure, panels: {draw: {plot: correlation, from: t}}}")
}

fn chains(folder: &Path, chains: usize) -> Vec<String> {
    let sample =
        format!("s: {{kind: sample, weights: w, iterations: 100, burn_in: 0, chains: {chains}}}");
    let times = "t: {kind: autocorrelation, samples: s, observables: beta}".into();
    pipeline(folder, &[well("10", 8), sample, times])
}

fn averaged_rungs(folder: &Path, rungs: usize) -> Vec<String> {
    let sample = "s: {kind: sample, weights: w, iterations: 5000, steps: 2, chains: 16}".into();
    after(folder, &[well("10", rungs), sample], "a: {kind: averages, samples: s, beta: 0.5}")
}

/// A file as `gmx energy` writes it, with a legend for each column.
fn columns(folder: &Path, columns: usize) -> Vec<String> {
    let mut rng = Generator::seed_from_u64(1);
    let mut text =
        String::from_iter((0..columns).map(|set| format!("@ s{set} legend \"c{set}\"\n")));
    for time in 0..1000 {
        let cells = (0..columns).map(|_| format!(" {:.4}", rng.random::<f64>()));
        text += &format!("{time}{}\n", String::from_iter(cells));
    }
    std::fs::write(folder.join("wide.xvg"), text).expect("there is room for the file");
    ["tau", "wide.xvg", "--column", "c5"].map(String::from).into()
}

/// So many files, in which `beta` gives β from the numbers of the file and of the row.
fn reweighted(folder: &Path, files: usize, beta: impl Fn(usize, usize) -> f64) -> Vec<String> {
    let (mut rng, unit) =
        (Generator::seed_from_u64(1), Gamma::new(30.0, 1.0).expect("the shape is positive"));
    let write = |file: usize| {
        let row = |step| {
            let beta = beta(file, step);
            format!("{step},{beta},{:.4}\n", rng.sample::<f64, _>(unit) / beta)
        };
        let (name, rows) = (format!("{file}.csv"), String::from_iter((0..500).map(row)));
        std::fs::write(folder.join(&name), format!("step,beta,energy\n{rows}"))
            .expect("there is room for the file");
        name
    };
    ["reweight".into()].into_iter().chain((0..files).map(write)).collect()
}

fn files(folder: &Path, files: usize) -> Vec<String> {
    reweighted(folder, files, |file, row| 1.0 + ((file + row) % 4) as f64 / 8.0)
}

fn files_of_rungs(folder: &Path, files: usize) -> Vec<String> {
    reweighted(folder, files, |file, _| 1.0 + file as f64 / files as f64)
}

fn reweighted_rungs(folder: &Path, rungs: usize) -> Vec<String> {
    reweighted(folder, 160, |file, row| 1.0 + ((7 * file + 13 * row) % rungs) as f64 / rungs as f64)
}
