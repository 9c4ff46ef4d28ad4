//! Parallel tempering: its cost beside simulated tempering, and its effective samples beside `peapods` and `eryn`.

use std::f64::consts::TAU;
use std::process::Stdio;
use std::time::Instant;

use ladderlift::Experiment;
use ladderlift::autocorrelation::{Time, integrated_time, slices};
use ladderlift::models::GaussianMixture;
use ladderlift::tempering::{
    Engine, Generator, InstructionSet, Ladder, Model, Origin, Scalar, Swaps,
};
use rand::RngExt;
use rand_distr::StandardNormal;
use serde_json::Value;

use super::tempering::Workload;

const SIDE: usize = 32;
/// The rung of the lattice's ladder that lies at the critical point.
const CRITICAL: usize = 9;
const DIMENSIONS: usize = 16;
/// The narrow mode's width and share, and the distance between the modes.
const MODES: [f64; 3] = [0.8, 0.7, 12.0];

/// A spin update under DEO, against one under IMGS.
pub(super) fn cost() {
    for (side, steps) in [(25, 1000), (12, 100), (32, 10)] {
        let simulated = Workload::ising(side, steps, InstructionSet::best());
        let parallel = Workload {
            kernel: "deo",
            chains: simulated.chains / simulated.rungs,
            ..simulated.clone()
        };
        let spins = (side * side) as f64;
        let times = super::best_times(|| parallel.run(1) * spins, || simulated.run(1) * spins);
        let name = format!("spin update, {side}×{side}, Γ = {steps}, DEO against IMGS");
        super::report(&name, times, Some(0.77));
    }
}

/// The nanoseconds of one effective sample, and the mean that it is a sample of.
struct Rate {
    nanoseconds: f64,
    time: Time,
}

impl Rate {
    /// From `series` of means that took so many `seconds`, of a quantity with this `variance`.
    fn new(seconds: f64, series: &[&[f64]], variance: f64) -> Option<Self> {
        let time = integrated_time(series).ok()?;
        let nanoseconds = 1e9 * seconds * time.mean_error.powi(2) / variance;
        Some(Self { nanoseconds, time })
    }

    fn of_peer(peer: &str, packages: &str, numbers: &[f64]) -> Option<Self> {
        let mut command = super::process::peer("parallel.py");
        command.arg(peer).args(numbers.iter().map(f64::to_string));
        let found: Value =
            super::process::answer(command.stderr(Stdio::inherit()), peer, packages)?;
        let means = Vec::from_iter(found["means"].as_array()?.iter().filter_map(Value::as_f64));
        Self::new(found["seconds"].as_f64()?, &[&means], found["variance"].as_f64()?)
    }

    /// Ours, on one thread, from each ensemble's samples on one `rung`. The time includes the burn-in and any tuning.
    fn of_ours(
        experiment: Experiment,
        engine: &dyn Engine,
        observable: &str,
        rung: fn(&[f64]) -> usize,
        scale: f64,
    ) -> Self {
        let began = Instant::now();
        let run = super::on_threads(1, || experiment.swaps(Swaps::Deo).run(engine))
            .expect("the chains run");
        let (seconds, ladder) = (began.elapsed().as_secs_f64(), run.ladder().betas());
        let [betas, values] =
            ["beta", observable].map(|name| run.series(name).expect("it is measured"));
        let on_rung = |(betas, values): (&[&[f64]], &[&[f64]])| {
            let holder = |row: usize| betas.iter().position(|own| own[row] == ladder[rung(ladder)]);
            Vec::from_iter(
                (0..betas[0].len()).filter_map(|row| Some(scale * values[holder(row)?][row])),
            )
        };
        let series = Vec::from_iter(
            betas.chunks(ladder.len()).zip(values.chunks(ladder.len())).map(on_rung),
        );
        let series = slices(&series);
        let variance = integrated_time(&series).expect("it varies").variance;
        Self::new(seconds, &series, variance).expect("it varies")
    }

    fn report(&self, name: &str, peer: Option<&Self>) {
        let Some(peer) = peer else { return };
        super::report(name, (self.nanoseconds, peer.nanoseconds), None);
        let [ours, theirs] = [&self.time, &peer.time].map(|time| {
            let doubt = if time.reliable() { "" } else { " (too short)" };
            format!("{:.4} ± {:.4}{doubt}", time.mean, time.mean_error)
        });
        println!("  our mean is {ours}, and theirs {theirs}");
    }
}

/// The mixture as `eryn` sees it: a likelihood and a prior alone, sampled by random-walk Metropolis.
struct RandomWalk;

impl Model for RandomWalk {
    /// The coordinates, and their energy.
    type Configuration = ([f64; DIMENSIONS], f64);

    fn start(&self, _: Origin, rng: &mut Generator) -> Self::Configuration {
        with_energy([(); DIMENSIONS].map(|()| 10.0 * rng.sample::<f64, _>(StandardNormal)))
    }

    fn step(&self, point: &mut Self::Configuration, beta: f64, rng: &mut Generator) {
        let width = 2.38 / (DIMENSIONS as f64 * (beta + 0.01)).sqrt();
        let proposal =
            with_energy(point.0.map(|x| x + width * rng.sample::<f64, _>(StandardNormal)));
        let exponent = |(x, energy): &Self::Configuration| {
            beta * energy + 0.005 * x.iter().map(|x| x * x).sum::<f64>()
        };
        if rng.random::<f64>() < (exponent(point) - exponent(&proposal)).exp() {
            *point = proposal;
        }
    }

    fn energy(&self, point: &Self::Configuration) -> f64 {
        point.1
    }

    fn observables(&self) -> Vec<String> {
        vec!["narrow".into()]
    }

    fn observe(&self, point: &Self::Configuration, values: &mut [f64]) {
        values[0] = f64::from(point.0[0] > 0.0);
    }
}

fn with_energy(x: [f64; DIMENSIONS]) -> ([f64; DIMENSIONS], f64) {
    let ([width, share, distance], across) = (MODES, x[1..].iter().map(|x| x * x).sum::<f64>());
    let [a, b] = [(0.5 * distance, width, share), (-0.5 * distance, 1.0, 1.0 - share)].map(
        |(centre, width, share)| {
            let floor = 0.5 * DIMENSIONS as f64 * (TAU * width * width).ln() - share.ln();
            floor + 0.5 * ((x[0] - centre).powi(2) + across) / (width * width)
        },
    );
    (x, a.min(b) - (-(a - b).abs()).exp().ln_1p())
}

pub(super) fn on_the_lattice() {
    let (betas, lattice) = (Ladder::evenly_spaced(0.3507, 0.5007, 16), super::lattice(SIDE));
    let (experiment, engine) =
        (Experiment::new(betas.clone()).chains(16), lattice.engine(InstructionSet::best()));
    let scale = 1.0 / lattice.spins() as f64;
    let ours = Rate::of_ours(experiment, &*engine, "susceptibility", |_| CRITICAL, scale);
    let numbers = [&[SIDE as f64, CRITICAL as f64], &betas[..]].concat();
    for peer in ["peapods", "peapods-clusters"] {
        let theirs = Rate::of_peer(peer, "peapods", &numbers);
        ours.report(&format!("effective m² at T_c, 32×32, against {peer}"), theirs.as_ref());
    }
}

pub(super) fn on_the_mixture() {
    let [width, share, distance] = MODES;
    let mixture =
        GaussianMixture::new(DIMENSIONS, width, share, distance).expect("it is the usual one");
    let numbers = [DIMENSIONS as f64, width, share, distance];
    let eryn = Rate::of_peer("eryn", "eryn", &numbers);
    let python = Rate::of_peer("ladderlift", ".", &numbers);
    let engines: [(&str, &dyn Engine); 2] =
        [("random walk", &Scalar(RandomWalk)), ("exact draws", &Scalar(mixture))];
    for (steps, engine) in engines {
        let experiment = Experiment::between(0.0, 1.0).chains(16);
        let ours = Rate::of_ours(experiment, engine, "narrow", |ladder| ladder.len() - 1, 1.0);
        ours.report(&format!("effective mode, mixture, {steps}, against eryn"), eryn.as_ref());
    }
    if let Some(ours) = python {
        ours.report("effective mode, mixture, our Python, against eryn", eryn.as_ref());
    }
    println!("  the exact mean is {:.4}", mixture.narrow_share(1.0));
}
