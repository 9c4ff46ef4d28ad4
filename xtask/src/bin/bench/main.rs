//! Speed, as ratios to a baseline that is measured in the same run.

mod baselines;
mod coverage;
mod estimators;
mod growth;
mod honesty;
mod molecule;
mod multistate;
mod openmm;
mod parallel;
mod peers;
mod process;
mod reading;
mod tempering;

use std::process::ExitCode;
use std::time::Instant;

use ladderlift::models::{DoubleWell, Ising};
use ladderlift::tempering::InstructionSet;

use self::tempering::Workload;

const BENCHMARKS: &[(&str, fn())] = &[
    ("ising", ising),
    ("well", well),
    ("rungs", rungs),
    ("cores", cores),
    ("peers", peers::run),
    ("swaps", parallel::cost),
    ("parallel", parallel::on_the_lattice),
    ("mixture", parallel::on_the_mixture),
    ("coverage", coverage::run),
    ("honesty", honesty::run),
    ("dynesty", || posterior("dynesty")),
    ("evidence", || posterior("evidence")),
    ("mbar", estimators::mbar),
    ("multistate", multistate::run),
    ("tau", estimators::tau),
    ("reading", reading::run),
    ("growth", growth::run),
    ("molecule", molecule::run),
    ("mini-protein", molecule::mini_protein),
    ("openmm", openmm::run),
];

/// Some benchmarks start this file again, as the `ladderlift` program or to solve in a fresh process.
fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match arguments.split_first() {
        Some((command, names)) if command == "bench" => run(names),
        Some((command, sizes)) if command == estimators::SOLVE => {
            estimators::solve(sizes);
            ExitCode::SUCCESS
        }
        _ => ladderlift::main(),
    }
}

/// Runs the benchmarks that are named, or all.
fn run(names: &[String]) -> ExitCode {
    let all = || BENCHMARKS.iter();
    if let Some(name) = names.iter().find(|name| all().all(|(known, _)| known != name)) {
        let known: Vec<&str> = all().map(|(name, _)| *name).collect();
        eprintln!("error: unknown benchmark `{name}` (known: {})", known.join(", "));
        return ExitCode::from(2);
    }
    println!(
        "{:<58}{:>12}{:>14}{:>9}{:>8}",
        "nanoseconds for one", "ours", "baseline", "ratio", "target"
    );
    let chosen =
        all().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name));
    chosen.for_each(|(_, benchmark)| benchmark());
    ExitCode::SUCCESS
}

/// All that this processor has. AVX2 comes first, since most people have nothing wider.
fn instruction_sets() -> Vec<InstructionSet> {
    let mut sets = InstructionSet::available();
    sets.sort_by_key(|set| set.name() != "avx2");
    sets
}

fn usual() -> InstructionSet {
    instruction_sets()[0]
}

/// Nanoseconds a unit of `work`, which returns its units.
fn time(work: &mut dyn FnMut() -> f64) -> f64 {
    let began = Instant::now();
    let units = work();
    1e9 * began.elapsed().as_secs_f64() / units
}

/// The best of five runs of each, taken in turns so that both meet the same disturbances.
fn best_times(mut ours: impl FnMut() -> f64, mut baseline: impl FnMut() -> f64) -> (f64, f64) {
    (0..5).fold((f64::INFINITY, f64::INFINITY), |best, _| {
        (best.0.min(time(&mut ours)), best.1.min(time(&mut baseline)))
    })
}

/// What `work` gives on so many `threads`.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.expect("the threads start").install(work)
}

fn report(name: &str, (ours, baseline): (f64, f64), target: Option<f64>) {
    let ratio = baseline / ours;
    let target = target.map_or(String::new(), |target| {
        format!("{target:>8}{}", if ratio < target { "  missed" } else { "" })
    });
    println!("{name:<58}{ours:>12.3}{baseline:>14.3}{ratio:>9.2}{target}");
}

fn ising() {
    let compare =
        |name: &str, side: usize, steps: u64, instructions, target, adjust: fn(&mut Workload)| {
            let mut workload = Workload::ising(side, steps, instructions);
            adjust(&mut workload);
            let spins = (side * side) as f64;
            let times = best_times(
                || workload.run(1) * spins,
                || baselines::ising(side, workload.ladder(), steps),
            );
            report(&format!("spin update, {side}×{side}, Γ = {steps}, {name}"), times, target);
        };
    for (index, set) in instruction_sets().into_iter().enumerate() {
        compare(set.name(), 25, 1000, set, (index == 0).then_some(60.0), |_| {});
    }
    compare("measured at each sweep", 25, 1000, usual(), Some(60.0), |workload| {
        workload.measure_every = Some(1)
    });
    compare(usual().name(), 12, 100, usual(), Some(60.0), |_| {});
    compare("a single chain", 25, 1000, usual(), None, |workload| workload.chains = 1);
    compare("a single chain", 128, 10, usual(), Some(5.0), |workload| {
        (workload.chains, workload.iterations) = (1, 3000)
    });
}

fn well() {
    for (index, instructions) in instruction_sets().into_iter().enumerate() {
        let workload = Workload::well(instructions);
        let times = best_times(|| workload.run(1), || baselines::well(workload.ladder(), 100));
        let name = format!("double-well step, Γ = 100, {}", instructions.name());
        report(&name, times, (index == 0).then_some(4.0));
    }
}

/// A whole iteration at K = 512, against the same iteration without its rung move.
fn rungs() {
    let usual = usual();
    for (name, workload) in
        [("double well", Workload::well(usual)), ("12×12", Workload::ising(12, 100, usual))]
    {
        for kernel in ["imh", "imgs"] {
            let [ours, fixed] =
                [kernel, "fixed"].map(|kernel| Workload { kernel, rungs: 512, ..workload.clone() });
            let times = best_times(|| ours.run(1) / 100.0, || fixed.run(1) / 100.0);
            report(&format!("iteration, {name}, {kernel}, K = 512, against no move"), times, None);
        }
    }
}

fn cores() {
    let usual = usual();
    let mut lattice = Workload::ising(25, 1000, usual);
    lattice.chains *= 2;
    for (name, workload) in [("sweep", lattice), ("double-well step", Workload::well(usual))] {
        let times = best_times(|| workload.run(2), || workload.run(1));
        report(&format!("{name}, two cores against one"), times, Some(1.8));
    }
}

/// Python's `sample`: its cost against dynesty's, or how often its errors cover the exact evidence.
fn posterior(benchmark: &str) {
    if !process::peer("posterior.py").arg(benchmark).status().is_ok_and(|own| own.success()) {
        process::skipped(benchmark, ". dynesty");
    }
}

fn paper_well() -> DoubleWell {
    DoubleWell::new(10.0, 0.05).expect("the paper's parameters are valid")
}

fn lattice(side: usize) -> Ising {
    Ising::new(side).expect("the paper's sides are valid")
}
