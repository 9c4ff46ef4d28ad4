//! The OpenMM engine on the shipped box of water, against a bare loop and against itself.

use std::path::Path;
use std::time::Instant;

use ladderlift::molecules::{BOLTZMANN, Dynamics, Heated, Heating, OpenMm, Solute};
use ladderlift::pipeline::{read_structure, read_text};
use ladderlift::sampling::{
    self, Case, Job, Measurement, Observer, ObserverError, Schedule, Seed, Start, Unattended,
};
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift::tempering::{Engine, Ladder, Swaps};

use super::{on_threads, process, report};

/// When each iteration ended.
struct Laps(Vec<Instant>);

impl Observer for Laps {
    fn iteration(&mut self, _: Measurement<'_>) -> Result<(), ObserverError> {
        self.0.push(Instant::now());
        Ok(())
    }
}

/// Nanoseconds a step of one replica, in the fastest iteration of one chain or ensemble.
fn time(engine: &dyn Engine, case: &Case, schedule: Schedule, threads: usize) -> f64 {
    let groups = case.start_all(engine, Seed::new(0), Start::Uniform, 1).expect("the chain starts");
    let mut jobs =
        Vec::from_iter(groups.into_iter().map(|group| Job::new(case, group, Laps(Vec::new()))));
    let _ = on_threads(threads, || sampling::run(engine, &schedule, &mut jobs, &Unattended))
        .expect("the chain runs");
    let laps = jobs[0].observer.0.windows(2).map(|pair| pair[1] - pair[0]);
    1e9 * laps.min().unwrap_or_default().as_secs_f64()
        / (schedule.steps as f64 * case.replicas() as f64)
}

pub(super) fn run() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let files = ["xml", "pdb"].map(|own| root.join(format!("data/ala5/explicit.{own}.gz")));
    let (xml, structure) = (
        read_text(&files[0]).expect("it is shipped"),
        read_structure(&files[1]).expect("it is shipped"),
    );
    let engine = || OpenMm::new(xml.clone(), &structure, Dynamics::default());
    let plain = engine();
    let Some(platform) = Engine::platform(&plain) else {
        return process::skipped("openmm", "openmm");
    };
    let (is_gpu, physical_beta) = (platform.contains("precision"), 1.0 / (BOLTZMANN * 300.0));
    let iterations = if is_gpu { 40 } else { 6 };
    println!("{platform}");

    // The rungs are so close that the chain changes its rung in nearly every iteration.
    let ladder = || {
        Ladder::new(
            Ladder::evenly_spaced(physical_beta * (1.0 - 1e-6), physical_beta, 4),
            vec![0.0; 4],
        )
        .expect("it is valid")
    };
    let chain = Case::new(
        "benchmark",
        ladder(),
        Family::named("imgs").expect("it exists").kernel(Delta::ONE),
    );
    let ours = time(&plain, &chain, Schedule::new(300, iterations), 1);
    drop(plain);
    let mut peer = process::peer("bare_openmm.py");
    peer.args(&files)
        .arg(iterations.to_string())
        .env("PYTHONPATH", root.join("crates/molecules/src/openmm"));
    let bare = process::answer(&mut peer, "a bare loop", "openmm").unwrap_or(f64::NAN);
    report("step in water, Γ = 300, against a bare loop", (ours, bare), Some(0.95));

    let part = Heated::Solute(Solute::new(&structure, structure.solute()));
    let heated = time(
        &engine().heating(Heating { physical_beta, part }),
        &chain,
        Schedule::new(300, iterations),
        1,
    );
    report("the same under solute tempering, against a plain step", (heated, ours), Some(0.87));

    if !is_gpu {
        let ensemble = Case::exchanging(
            "benchmark",
            ladder(),
            Box::new(Swaps::named("deo").expect("it exists")),
        );
        let [two, one] = [2, 1]
            .map(|threads| time(&engine(), &ensemble, Schedule::new(50, iterations), threads));
        report("step of one ensemble, two cores against one", (two, one), Some(1.7));
    }
}
