//! Our MBAR against pymbar's, and our τ against emcee's, pymbar's and ArviZ's.

use std::time::Instant;

use ladderlift::autocorrelation::integrated_time;
use ladderlift::reweighting::Mbar;
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift::tempering::{Chain, Direction, Generator, Ladder, Position};
use rand::{RngExt, SeedableRng};
use rand_distr::{Gamma, StandardNormal};
use serde_json::{Value, json};

use super::process;
use super::tempering::Workload;

/// With it, this program solves one problem and ends, so that its peak memory is that of the solve.
pub(crate) const SOLVE: &str = "bench-mbar";
/// Half the degrees of freedom: neighbours on 32 rungs overlap as in a peptide's ladder.
const SHAPE: f64 = 500.0;
const SERIES_LENGTH: usize = 1_000_000;

fn peer(task: &[&str], numbers: &[f64]) -> Option<Value> {
    let file = tempfile::NamedTempFile::new().ok()?;
    std::fs::write(&file, Vec::from_iter(numbers.iter().flat_map(|number| number.to_le_bytes())))
        .ok()?;
    let mut command = process::peer("estimators.py");
    process::answer(command.args(task).arg(file.path()), task[0], "pymbar jax emcee arviz")
}

/// The β, and equally many energies of each, in turn.
fn problem(rungs: usize, samples: usize) -> (Vec<f64>, Vec<f64>) {
    let (betas, mut rng) = (Ladder::evenly_spaced(1.0, 2.0, rungs), Generator::seed_from_u64(1));
    let unit = Gamma::new(SHAPE, 1.0).expect("the shape is positive");
    let energies = (0..samples).map(|n| rng.sample(unit) / betas[n * rungs / samples]).collect();
    (betas, energies)
}

/// Prints the best time of a solve with every rung's free energy and error, and the peak memory.
pub(crate) fn solve(sizes: &[String]) {
    let [rungs, samples] = [0, 1].map(|at| sizes[at].parse().expect("`mbar` passes two numbers"));
    let (betas, energies) = problem(rungs, samples);
    let own = Vec::from_iter((0..samples).map(|n| (n * rungs / samples) as u32));
    let blocks = Vec::from_iter((0..samples).map(|n| n as u32 % 64));
    let (mut seconds, mut free_energies) = (f64::INFINITY, Vec::new());
    for _ in 0..3 {
        let began = Instant::now();
        let mbar =
            Mbar::solve(&betas, &own, &energies, &blocks, None).expect("the samples are sound");
        free_energies = betas.iter().map(|&beta| mbar.at(beta).free_energy().value).collect();
        seconds = seconds.min(began.elapsed().as_secs_f64());
    }
    let peak = process::peak_kilobytes("self");
    println!("{}", json!({"seconds": seconds, "kilobytes": peak, "free_energies": free_energies}));
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

pub(super) fn mbar() {
    let ours = |rungs: usize, samples: usize| -> Value {
        let output =
            process::ours().args([SOLVE.into(), rungs.to_string(), samples.to_string()]).output();
        serde_json::from_slice(&output.expect("it can start").stdout).expect("it prints JSON")
    };
    for (rungs, samples) in [(32, 1_000_000), (512, 100_000)] {
        let (own, name) = (ours(rungs, samples), format!("MBAR, K = {rungs}, N = {samples}"));
        let each = |result: &Value| 1e9 * number(&result["seconds"]) / samples as f64;
        let (betas, energies) = problem(rungs, samples);
        for way in ["jax", "numpy"] {
            let numbers = [&betas[..], &energies].concat();
            let Some(theirs) = peer(&["mbar", way, &rungs.to_string()], &numbers) else { continue };
            let times = (each(&own), each(&theirs));
            super::report(&format!("sample, {name}, against pymbar, {way}"), times, Some(10.0));
            let megabytes = [&own, &theirs].map(|result| number(&result["kilobytes"]) / 1e3);
            super::report("  peak memory, in MB", megabytes.into(), Some(10.0));
            let gap = |k: usize| {
                (number(&own["free_energies"][k]) - number(&theirs["free_energies"][k])).abs()
            };
            let largest = (0..rungs).map(gap).fold(0.0, f64::max);
            println!("  the free energies differ by at most {largest:.1e}");
        }
        let growth = number(&ours(rungs, 10 * samples)["seconds"]) / number(&own["seconds"]);
        println!("  ten times the samples take {growth:.1} times as long");
    }
}

/// x(t) = a·x(t − 1) + b·x(t − 2) + noise, with its exact τ.
fn autoregression(a: f64, b: f64) -> (f64, Vec<f64>) {
    let (mut rng, tau) = (Generator::seed_from_u64(1), |phi: f64| (1.0 + phi) / (1.0 - phi));
    let step = |(before, now): &mut (f64, f64), _| {
        (*before, *now) = (*now, a * *now + b * *before + rng.sample::<f64, _>(StandardNormal));
        Some(*now)
    };
    let series = (0..SERIES_LENGTH + 10_000).scan((0.0, 0.0), step).skip(10_000);
    (tau(a / (1.0 - b)) * tau(b), series.collect())
}

/// β of one chain in the paper's well, with τ from the chain's solution on a grid.
fn well(kernel: &str, rungs: usize, exact: f64) -> (f64, Vec<f64>) {
    let (well, ladder) =
        (super::paper_well(), Workload { rungs, ..Workload::well(super::usual()) }.ladder());
    let kernel = Family::named(kernel).expect("it is registered").kernel(Delta::ONE);
    let mut chain =
        Chain::new(&well, Position::new(rungs / 2, Direction::Up), Generator::seed_from_u64(1));
    let series = (0..SERIES_LENGTH + 10_000)
        .map(|_| ladder.betas()[chain.iterate(&ladder, &*kernel, 100).position.rung]);
    (exact, series.skip(10_000).collect())
}

pub(super) fn tau() {
    println!("| series | exact | ours | emcee | pymbar | ArviZ |\n|---|---|---|---|---|---|");
    for (name, (exact, series)) in [
        ("AR(1), C = 0.9ᵗ", autoregression(0.9, 0.0)),
        ("AR(1), C = (−0.8)ᵗ", autoregression(-0.8, 0.0)),
        ("AR(2), C oscillates", autoregression(1.94, -0.967)),
        ("well, MH, K = 32", well("mh", 32, 415.85)),
        ("well, MGS, K = 32", well("mgs", 32, 1.402)),
        ("well, IMGS, K = 32", well("imgs", 32, 1.058)),
        ("well, IMH, K = 32", well("imh", 32, 6.831)),
        ("well, IMH, K = 512", well("imh", 512, 102.73)),
    ] {
        let Some(theirs) = peer(&["tau"], &series) else { return };
        let time = integrated_time(&[&series]).expect("the series varies");
        let [emcee, pymbar, arviz] = ["emcee", "pymbar", "arviz"].map(|peer| number(&theirs[peer]));
        println!(
            "| {name} | {exact:.3} | {:.3} ± {:.3} | {emcee:.3} | {pymbar:.3} | {arviz:.3} |",
            time.tau, time.error
        );
    }
}
