//! Round trips, barriers and tuned ladders, against closed forms.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladderlift_models::Ising;
use ladderlift_sampling::{
    Case, Control, Job, Outcome, Schedule, Seed, Start, Traffic, Unattended, run,
};
use ladderlift_tempering::{
    Engine, Generator, InstructionSet, Ladder, Model, Origin, Reach, Scalar, Swaps,
};
use ladderlift_weights::{LadderSize, Settings, Shortfall, Tuning, TuningRound, WeightSearch};
use rand::RngExt;
use rand_distr::{Beta, Gamma};

/// A Gaussian of precision β in so many dimensions. Each step draws its energy afresh.
struct Gaussian(f64);

impl Model for Gaussian {
    type Configuration = f64;

    fn start(&self, _: Origin, _: &mut Generator) -> f64 {
        0.0
    }

    fn step(&self, energy: &mut f64, beta: f64, rng: &mut Generator) {
        *energy = rng.sample(Gamma::new(0.5 * self.0, 1.0 / beta).unwrap());
    }

    fn energy(&self, energy: &f64) -> f64 {
        *energy
    }
}

/// `SUCCESSES` in `TRIALS` of probability p = p₁p₂, with flat priors. The prior density of p is −ln p.
struct Binomial;
const TRIALS: f64 = 1000.0;
const SUCCESSES: f64 = 500.0;

fn binomial_energy(p: f64) -> f64 {
    let ways = libm::lgamma(TRIALS + 1.0)
        - libm::lgamma(SUCCESSES + 1.0)
        - libm::lgamma(TRIALS - SUCCESSES + 1.0);
    -ways - SUCCESSES * p.ln() - (TRIALS - SUCCESSES) * (1.0 - p).ln()
}

impl Model for Binomial {
    type Configuration = [f64; 2];

    fn start(&self, _: Origin, rng: &mut Generator) -> [f64; 2] {
        rng.random()
    }

    /// Proposes the product from the tempered likelihood, and then splits it exactly.
    fn step(&self, factors: &mut [f64; 2], beta: f64, rng: &mut Generator) {
        let shape = Beta::new(beta * SUCCESSES + 1.0, beta * (TRIALS - SUCCESSES) + 1.0).unwrap();
        let (old, new): (f64, f64) = (factors[0] * factors[1], rng.sample(shape));
        let product = if rng.random::<f64>() < new.ln() / old.ln() { new } else { old };
        let first = product.powf(rng.random());
        *factors = [first, product / first];
    }

    fn energy(&self, factors: &[f64; 2]) -> f64 {
        binomial_energy(factors[0] * factors[1])
    }
}

#[test]
fn round_trips_come_at_the_rates_of_the_closed_forms() {
    const ENSEMBLES: usize = 64;
    const ITERATIONS: u64 = 40_000;
    // In two dimensions, rungs whose precisions are in the ratio (1 + r)/(1 − r) reject the share r.
    let next =
        |beta: &mut f64, r: f64| Some(std::mem::replace(beta, *beta * (1.0 + r) / (1.0 - r)));
    let betas = Vec::from_iter([0.1, 0.5, 0.3, 0.7, 0.2, 0.0].into_iter().scan(1.0, next));
    for (swaps, exact) in [(Swaps::Deo, 0.097_598_8), (Swaps::Seo, 0.054_806_4)] {
        let (engine, ladder) =
            (Scalar(Gaussian(2.0)), Ladder::new(betas.clone(), vec![0.0; 6]).unwrap());
        let case = Case::exchanging("test", ladder, Box::new(swaps));
        let groups = case.start_all(&engine, Seed::new(1), Start::Spread, ENSEMBLES).unwrap();
        let mut jobs = Vec::from_iter(
            groups.into_iter().map(|group| Job::new(&case, group, Traffic::default())),
        );
        // A count begins at each replica's first end rung, so the trips of a first stretch are taken off.
        let [early, late] = [1000, 1000 + ITERATIONS].map(|iterations| {
            let _ = run(&engine, &Schedule::new(1, iterations), &mut jobs, &Unattended).unwrap();
            let trips = Vec::from_iter(jobs.iter().flat_map(|job| job.observer.round_trips()));
            Vec::from_iter(trips.chunks(6).map(|own| own.iter().sum::<f64>() / ITERATIONS as f64))
        });
        let rates = Vec::from_iter(late.iter().zip(early).map(|(late, early)| late - early));
        let mean = rates.iter().sum::<f64>() / ENSEMBLES as f64;
        let error = (rates.iter().map(|rate| (rate - mean).powi(2)).sum::<f64>()
            / (ENSEMBLES * (ENSEMBLES - 1)) as f64)
            .sqrt();
        println!("{}: {mean:.5} ± {error:.5} against {exact}", swaps.name());
        assert!((mean - exact).abs() < 4.0 * error && error < 0.01 * exact);
    }
}

fn begin(
    engine: &dyn Engine,
    [low, high]: [f64; 2],
    rungs: usize,
    size: LadderSize,
    steps: u64,
) -> Tuning {
    let mut settings = Settings::for_tuning();
    (settings.steps, settings.iterations) = (steps, 256);
    Tuning::new(engine, Ladder::evenly_spaced(low, high, rungs), size, settings, Seed::new(1))
        .unwrap()
}

/// The last round of a tuning that converges.
fn tuned(
    engine: &dyn Engine,
    ends: [f64; 2],
    rungs: usize,
    size: LadderSize,
    steps: u64,
) -> TuningRound {
    let mut tuning = begin(engine, ends, rungs, size, steps);
    assert_eq!(tuning.run(engine, &Unattended).unwrap(), Outcome::Finished);
    assert_eq!(tuning.shortfall(), None);
    println!("{} rounds", tuning.rounds().len());
    tuning.rounds().last().unwrap().clone()
}

fn assert_exact(round: &TuningRound, barrier: f64, ln_z: impl Fn(f64) -> f64) {
    let (first, last) = (round.rungs[0], round.rungs[round.rungs.len() - 1]);
    println!(
        "K = {}: Λ = {:.4} ± {:.4} against {barrier:.4}; ln Z = {:.4} ± {:.4} against {:.4}",
        round.rungs.len(),
        round.barrier,
        round.barrier_error,
        -last.weight,
        last.weight_error,
        ln_z(last.beta) - ln_z(first.beta)
    );
    assert!(
        (round.barrier - barrier).abs() < 4.0 * round.barrier_error
            && round.barrier_error < 0.03 * barrier
    );
    for rung in &round.rungs[1..] {
        assert!(
            (rung.weight + ln_z(rung.beta) - ln_z(first.beta)).abs() < 4.0 * rung.weight_error,
            "{rung:?}"
        );
    }
}

#[test]
fn the_barrier_and_ln_z_of_a_gaussian_are_exact() {
    for (dimensions, barrier) in [(2.0, 1.151_293), (10.0, 2.833_259)] {
        for reach in [Reach::Neighbours, Reach::AnyRung] {
            let round =
                tuned(&Scalar(Gaussian(dimensions)), [1.0, 10.0], 16, LadderSize::For(reach), 1);
            assert_exact(&round, barrier, |beta| -0.5 * dimensions * beta.ln());
            assert!(round.rungs.len().abs_diff(reach.rungs(barrier)) <= 1);
        }
    }
}

#[test]
fn the_barrier_and_ln_z_of_the_binomial_model_are_exact_from_the_prior_on() {
    // Both come from a quadrature over p, on levels that are sorted by their energy.
    let mut levels = Vec::from_iter(
        (0..20_000)
            .map(|step| (f64::from(step) + 0.5) / 2e4)
            .map(|p| (binomial_energy(p), -p.ln() / 2e4)),
    );
    levels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let z = |beta: f64| {
        levels.iter().map(|(energy, prior)| prior * (-beta * energy).exp()).sum::<f64>()
    };
    let local_barrier = |beta: f64| {
        let (z, mut below) = (z(beta), 0.0);
        let part = |pair: &[(f64, f64)]| {
            below += pair[0].1 * (-beta * pair[0].0).exp() / z;
            below * (1.0 - below) * (pair[1].0 - pair[0].0)
        };
        levels.windows(2).map(part).sum::<f64>()
    };
    // With β = u⁴, the rule of midpoints resolves the prior's end too.
    let barrier = (0..400)
        .map(|step| (f64::from(step) + 0.5) / 400.0)
        .map(|u| local_barrier(u.powi(4)) * 4.0 * u.powi(3) / 400.0)
        .sum();
    // This is the closed form, in which ψ(1002) − ψ(501) is a harmonic sum.
    let harmonic: f64 = (501..1002).map(|n| 1.0 / f64::from(n)).sum();
    assert!((z(1.0).ln() - (harmonic / 1001.0).ln()).abs() < 1e-6);

    let round = tuned(&Scalar(Binomial), [0.0, 1.0], 16, LadderSize::For(Reach::AnyRung), 4);
    assert_exact(&round, barrier, |beta| z(beta).ln());
}

#[test]
fn a_linear_ladder_becomes_geometric_for_a_gaussian_in_50_dimensions() {
    for (rungs, size) in
        [(16, LadderSize::Fixed), (32, LadderSize::Fixed), (16, LadderSize::For(Reach::Neighbours))]
    {
        let round = tuned(&Scalar(Gaussian(50.0)), [0.01, 10.0], rungs, size, 1);
        let geometric =
            |rung: usize| 0.01 * 1000f64.powf(rung as f64 / (round.rungs.len() - 1) as f64);
        let gaps = round
            .rungs
            .iter()
            .enumerate()
            .map(|(rung, own)| (own.beta / geometric(rung) - 1.0).abs());
        let worst = gaps.fold(0.0, f64::max);
        println!("K = {}: within {worst:.4}", round.rungs.len());
        assert!(worst < 0.05);
    }
}

#[test]
fn too_few_rungs_are_given_up_early_with_the_number_needed() {
    let engine = Scalar(Gaussian(50.0));
    let mut tuning = begin(&engine, [0.01, 10.0], 4, LadderSize::Fixed, 1);
    let _ = tuning.run(&engine, &Unattended).unwrap();
    assert!(tuning.rounds().len() < 6);
    assert!(
        matches!(tuning.shortfall(), Some(Shortfall::TooFewRungs(38..=42))),
        "{:?}",
        tuning.shortfall()
    );
}

#[test]
fn a_barrier_that_no_ladder_can_cross_is_given_up_early_on_few_rungs() {
    let engine = Scalar(Gaussian(1e7));
    let mut tuning = begin(&engine, [0.01, 10.0], 16, LadderSize::For(Reach::Neighbours), 1);
    let _ = tuning.run(&engine, &Unattended).unwrap();
    assert!(tuning.rounds().iter().map(|round| round.rungs.len()).eq([16; 3]));
    assert!(matches!(tuning.shortfall(), Some(Shortfall::Impassable(_))));
}

#[test]
fn the_rungs_of_a_lattice_crowd_around_its_critical_point() {
    let lattice = Ising::new(32).unwrap();
    let round = tuned(
        &*lattice.engine(InstructionSet::best()),
        [0.3, 0.6],
        16,
        LadderSize::For(Reach::Neighbours),
        10,
    );
    let gaps = Vec::from_iter(
        round
            .rungs
            .windows(2)
            .map(|pair| (pair[1].beta - pair[0].beta, 0.5 * (pair[0].beta + pair[1].beta))),
    );
    let (narrowest, place) = gaps.iter().copied().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("K = {}, closest at {place:.4}: {gaps:.4?}", round.rungs.len());
    assert!(
        (place - 0.4407).abs() < 0.02 && 1.5 * narrowest < gaps[0].0.min(gaps[gaps.len() - 1].0)
    );
    let last = round.rungs[round.rungs.len() - 1];
    assert!((last.weight + lattice.ln_z(0.6) - lattice.ln_z(0.3)).abs() < 4.0 * last.weight_error);
}

/// It stops a run once it has been asked so many times.
struct StopsSoon(AtomicU64);

impl Control for StopsSoon {
    fn should_stop(&self) -> bool {
        self.0.fetch_add(1, Relaxed) >= 53
    }
}

#[test]
fn a_tuning_that_is_stopped_and_stored_ends_alike() {
    let engine = &*Ising::new(6).unwrap().engine(InstructionSet::best());
    let [mut whole, mut broken] =
        [(); 2].map(|()| begin(engine, [0.0, 0.6], 16, LadderSize::For(Reach::AnyRung), 2));
    let _ = whole.run(engine, &Unattended).unwrap();
    let mut stops = 0;
    while broken.run(engine, &StopsSoon(AtomicU64::new(0))).unwrap() == Outcome::Stopped {
        let mut stored = Vec::new();
        ciborium::into_writer(&broken, &mut stored).unwrap();
        (broken, stops) = (ciborium::from_reader(&stored[..]).unwrap(), stops + 1);
    }
    assert!(stops > 10 && whole.converged(), "{stops}");
    assert_eq!(whole.rounds(), broken.rounds());
}
