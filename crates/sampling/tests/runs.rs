//! Whole runs: invariance of the target, and independence of threads and interruptions.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladderlift_models::{DoubleWell, Ising};
use ladderlift_sampling::*;
use ladderlift_tempering::InstructionSet;
use ladderlift_tempering::kernels::{Delta, Family, Flip};
use ladderlift_tempering::{
    Conditional, Engine, Exchange, Generator, Kernel, Ladder, Position, Swaps,
};

struct Keeper(Recorder, Tally);

impl Observer for Keeper {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.0.observe(measurement);
        Ok(())
    }

    fn step(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.1.observe(measurement)
    }
}

/// A move on the ladder: a chain's own, or swaps within an ensemble.
enum Moves {
    Alone(Box<dyn Kernel>),
    Together(Box<dyn Exchange>),
}

fn case(betas: Vec<f64>, ln_z: impl Fn(f64) -> f64, moves: Moves) -> Case {
    let weights = betas.iter().map(|&beta| -ln_z(beta)).collect();
    let ladder = Ladder::new(betas, weights).unwrap();
    match moves {
        Moves::Alone(kernel) => Case::new("test", ladder, kernel),
        Moves::Together(exchange) => Case::exchanging("test", ladder, exchange),
    }
}

fn jobs<'a>(
    engine: &dyn Engine,
    case: &'a Case,
    chains: usize,
    record_every: u64,
) -> Vec<Job<'a, Keeper>> {
    let job = |group| {
        let tally = Tally::new(chains, engine.observables().len(), 4.0);
        Job::new(case, group, Keeper(Recorder::new(record_every), tally))
    };
    case.start_all(engine, Seed::new(1), Start::Uniform, chains)
        .unwrap()
        .into_iter()
        .map(job)
        .collect()
}

/// The largest gap, in standard errors, of any rung's occupancy or mean energy from the exact one.
fn largest_gap_from_exact(moves: Moves) -> f64 {
    const CHAINS: usize = 128;
    const ITERATIONS: u64 = 3000;
    let lattice = Ising::new(8).unwrap();
    let engine = &*lattice.engine(InstructionSet::best());
    let case = case(Ladder::evenly_spaced(0.3, 0.45, 5), |beta| lattice.ln_z(beta), moves);
    let mut jobs = jobs(engine, &case, CHAINS, 1);
    let schedule = Schedule { equilibration: 100, burn_in: 200, ..Schedule::new(2, ITERATIONS) };
    assert_eq!(run(engine, &schedule, &mut jobs, &Unattended).unwrap(), Outcome::Finished);

    // For each chain, ten means that are zero in theory.
    let mut means = vec![[0.0; CHAINS]; 10];
    let exact: Vec<f64> =
        case.ladder.betas().iter().map(|&beta| lattice.energy_density(beta)).collect();
    for rows in jobs.iter_mut().map(|job| job.observer.0.take()) {
        for row in 0..rows.chain.len() {
            let (chain, rung) = (rows.chain[row] as usize, rows.rung[row] as usize);
            // An ensemble always fills the ladder, so its first replica is followed.
            if row % case.replicas() == 0 {
                (0..5).for_each(|k| means[k][chain] += f64::from(k == rung) - 0.2);
            }
            means[5 + rung][chain] += rows.values[2][row] - exact[rung];
        }
    }
    let score = |means: &[f64; CHAINS]| {
        let mean = means.iter().sum::<f64>() / CHAINS as f64;
        let variance =
            means.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (CHAINS - 1) as f64;
        mean.abs() / (variance / CHAINS as f64).sqrt()
    };
    means.iter().map(score).fold(0.0, f64::max)
}

#[test]
fn every_kernel_samples_the_exact_distribution() {
    for family in Family::all() {
        let gap = largest_gap_from_exact(Moves::Alone(family.kernel(Delta::new(0.8).unwrap())));
        assert!(gap < 4.0, "{}: {gap}", family.name());
    }
    for family in Family::all().iter().filter(|family| family.is_lifted()) {
        let gap = largest_gap_from_exact(Moves::Alone(
            family.kernel_with_flip(Delta::new(0.8).unwrap(), Flip::Sh1),
        ));
        assert!(gap < 4.0, "{} with SH1: {gap}", family.name());
    }
    for &swaps in Swaps::all() {
        let gap = largest_gap_from_exact(Moves::Together(Box::new(swaps)));
        assert!(gap < 4.0, "{}: {gap}", swaps.name());
    }
}

/// MGS that accepts every proposal.
struct NeverRejects;

impl Kernel for NeverRejects {
    fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
        let p: Vec<f64> = target.probabilities().collect();
        (0..p.len())
            .map(|l| if l == from.rung { 0.0 } else { p[l] / (1.0 - p[from.rung]) })
            .collect()
    }
}

/// DEO with nine tenths of the right exponent.
struct SwapsTooOften;

impl Exchange for SwapsTooOften {
    fn tries_even_pairs(&self, are_due: bool, _: &mut Generator) -> bool {
        are_due
    }

    fn acceptance(&self, betas: [f64; 2], energies: [f64; 2]) -> f64 {
        Swaps::Deo.acceptance(betas, energies).powf(0.9)
    }
}

#[test]
fn a_wrong_kernel_or_a_wrong_swap_does_not() {
    assert!(largest_gap_from_exact(Moves::Alone(Box::new(NeverRejects))) > 4.0);
    assert!(largest_gap_from_exact(Moves::Together(Box::new(SwapsTooOften))) > 4.0);
}

struct StopsOften(AtomicU64);

impl Control for StopsOften {
    fn should_stop(&self) -> bool {
        self.0.fetch_add(1, Relaxed) % 37 == 36
    }
}

#[test]
fn threads_and_interruptions_change_nothing() {
    let (well, lattice) = (DoubleWell::new(10.0, 0.1).unwrap(), Ising::new(5).unwrap());
    let engines: [&dyn Engine; 2] =
        [&*well.engine(InstructionSet::best()), &*lattice.engine(InstructionSet::best())];
    for (engine, rungs) in
        engines.into_iter().flat_map(|engine| [20, 33, 300].map(|rungs| (engine, rungs)))
    {
        // An ensemble of 33 shares its registers with others, and one of 300 needs several.
        let (moves, chains) = match rungs {
            20 => (Moves::Alone(Family::named("imgs").unwrap().kernel(Delta::ONE)), 150),
            33 => (Moves::Together(Box::new(Swaps::Deo)), 16),
            _ => (Moves::Together(Box::new(Swaps::Seo)), 3),
        };
        let case = case(Ladder::evenly_spaced(0.3, 0.5, rungs), |beta| lattice.ln_z(beta), moves);
        let rows = |threads: usize, control: &dyn Control| -> Vec<Rows> {
            let mut jobs = jobs(engine, &case, chains, 3);
            let schedule = Schedule {
                equilibration: 5,
                burn_in: 20,
                measure_every: Some(3),
                ..Schedule::new(7, 100)
            };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            while pool.install(|| run(engine, &schedule, &mut jobs, control)).unwrap()
                == Outcome::Stopped
            {}
            jobs.iter_mut().map(|job| job.observer.0.take()).collect()
        };
        assert!(rows(1, &Unattended) == rows(3, &StopsOften(AtomicU64::new(0))));
    }
}

#[test]
fn thinned_rows_and_the_tally_keep_the_sums_of_the_whole_series() {
    let lattice = Ising::new(6).unwrap();
    let engine = &*lattice.engine(InstructionSet::best());
    let mh = Family::named("mh").unwrap().kernel(Delta::ZERO);
    let case = case(vec![0.3, 0.4], |beta| lattice.ln_z(beta), Moves::Alone(mh));
    let [mut whole, mut thinned] = [1, 10].map(|record_every| {
        let mut jobs = jobs(engine, &case, 3, record_every);
        let _ = run(
            engine,
            &Schedule { measure_every: Some(2), ..Schedule::new(2, 500) },
            &mut jobs,
            &Unattended,
        )
        .unwrap();
        jobs.remove(0).observer
    });
    let energy: f64 = whole.0.take().values[1].iter().sum();
    let rows = thinned.0.take();
    assert_eq!(rows.iteration[..6], [10, 10, 10, 20, 20, 20]);
    assert!((10.0 * rows.values[7].iter().sum::<f64>() - energy).abs() < 1e-6);
    assert_eq!(thinned.1.levels().map(|level| level.sums[0]).sum::<f64>(), energy);
    assert_eq!(thinned.1.visits().map(|(_, _, count)| count).sum::<f64>(), 1500.0);
    assert!(thinned.1.visits().map(|(block, _, _)| block).max().unwrap() >= 16);
}
