//! Langevin dynamics of ALA5. Errors come from the spread between independent chains.

use std::sync::{Arc, LazyLock};

use ladderlift_molecules::{BOLTZMANN, Dynamics, Native};
use ladderlift_tempering::{Engine, Generator, InstructionSet, Origin, Snapshot};
use rand::SeedableRng;

use crate::{fixture, molecule};

fn engine(timestep: f64, friction: f64) -> Native {
    let (system, structure) = molecule("ala5");
    Native::new(Arc::new(system), &structure, Dynamics { timestep, friction }).unwrap()
}

fn start(engine: &Native, seeds: std::ops::Range<u64>) -> Vec<Snapshot> {
    seeds
        .map(|seed| engine.start(Origin::Random, vec![Generator::seed_from_u64(seed)]).unwrap())
        .collect()
}

fn beta(kelvin: f64) -> f64 {
    1.0 / (BOLTZMANN * kelvin)
}

/// For each chain, `samples` of (potential, total) energy, `steps` apart. The chains move on.
fn run(
    engine: &Native,
    chains: &mut [Snapshot],
    kelvin: f64,
    steps: u64,
    samples: usize,
) -> Vec<Vec<[f64; 2]>> {
    let (width, mut all) = (1 + engine.observables().len(), Vec::new());
    for chains in chains.chunks_mut(engine.packing().chains_per_batch) {
        let mut batch = engine.load(&chains.iter().collect::<Vec<_>>()).unwrap();
        let (mut values, mut series) =
            (vec![0.0; chains.len() * width], vec![Vec::new(); chains.len()]);
        for _ in 0..samples {
            batch.advance(&vec![beta(kelvin); chains.len()], steps).unwrap();
            batch.measure(&mut values).unwrap();
            series
                .iter_mut()
                .zip(values.chunks(width))
                .for_each(|(series, values)| series.push([values[0], values[1]]));
        }
        chains.clone_from_slice(&batch.save().unwrap());
        all.extend(series);
    }
    all
}

fn mean_and_error(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values: Vec<f64> = values.collect();
    let n = values.len() as f64;
    let mean = values.iter().sum::<f64>() / n;
    (mean, (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0) / n).sqrt())
}

fn over_chains(chains: &[Vec<[f64; 2]>], value: impl Fn(&[f64; 2]) -> f64) -> (f64, f64) {
    mean_and_error(chains.iter().map(|chain| mean_and_error(chain.iter().map(&value)).0))
}

fn openmm(quantity: &str, field: &str) -> f64 {
    serde_json::from_str::<serde_json::Value>(&fixture("dynamics.json")).unwrap()[quantity][field]
        .as_f64()
        .unwrap()
}

/// A temperature, and each chain's energies there.
type Rung = (f64, Vec<Vec<[f64; 2]>>);

/// 16 chains of 200 ps on each rung, cooled from one rung to the next.
static RUNGS: LazyLock<Vec<Rung>> = LazyLock::new(|| {
    let engine = engine(0.002, 1.0);
    let mut chains = start(&engine, 0..16);
    let rung = |kelvin| {
        run(&engine, &mut chains, kelvin, 20_000, 1);
        (kelvin, run(&engine, &mut chains, kelvin, 20, 5000))
    };
    [500.0, 450.0, 380.0, 300.0].map(rung).into()
});

#[test]
fn the_kinetic_temperature_is_right_within_one_percent() {
    let freedom = molecule("ala5").0.degrees_of_freedom() as f64;
    for (kelvin, chains) in RUNGS.iter() {
        let (found, error) = over_chains(chains, |[potential, total]| {
            2.0 * (total - potential) / (freedom * BOLTZMANN)
        });
        println!("{kelvin} K: {found:.1} ± {error:.1} K");
        assert!((found / kelvin - 1.0).abs() < 0.01 && error < 0.004 * kelvin);
    }
}

#[test]
fn the_mean_potential_energy_at_500_kelvin_is_openmms() {
    let (found, error) = over_chains(&RUNGS[0].1, |[potential, _]| *potential);
    let [expected, its_error] =
        ["mean", "error"].map(|field| openmm("potential_at_500_kelvin", field));
    println!("{found:.2} ± {error:.2}; OpenMM {expected:.2} ± {its_error:.2}");
    assert!((found - expected).abs() < 3.0 * error.hypot(its_error));
}

/// The slope of ln(P_hot(E)/P_cold(E)), by logistic regression of the rung on the energy.
fn slope_of_log_ratio(hot: &[f64], cold: &[f64]) -> f64 {
    let centre = mean_and_error(hot.iter().chain(cold).copied()).0;
    let (mut offset, mut slope) = (0.0, 0.0);
    for _ in 0..12 {
        let ([mut g0, mut g1], [mut h00, mut h01, mut h11]) = ([0.0; 2], [0.0; 3]);
        for (energy, is_hot) in hot
            .iter()
            .map(|energy| (energy - centre, 1.0))
            .chain(cold.iter().map(|energy| (energy - centre, 0.0)))
        {
            let p: f64 = 1.0 / (1.0 + f64::exp(-offset - slope * energy));
            (g0, g1) = (g0 + is_hot - p, g1 + (is_hot - p) * energy);
            (h00, h01, h11) = (
                h00 + p * (1.0 - p),
                h01 + p * (1.0 - p) * energy,
                h11 + p * (1.0 - p) * energy * energy,
            );
        }
        let determinant = h00 * h11 - h01 * h01;
        (offset, slope) = (
            offset + (h11 * g0 - h01 * g1) / determinant,
            slope + (h00 * g1 - h01 * g0) / determinant,
        );
    }
    slope
}

#[test]
fn two_rungs_energies_pass_the_ensemble_test() {
    let [(hot, hot_chains), (cold, cold_chains), ..] = &RUNGS[..] else { unreachable!() };
    let without = |chains: &[Vec<[f64; 2]>], left_out: usize| -> Vec<f64> {
        chains
            .iter()
            .enumerate()
            .filter(|(chain, _)| *chain != left_out)
            .flat_map(|(_, chain)| chain)
            .map(|energies| energies[0])
            .collect()
    };
    let (slope, spread) = mean_and_error((0..16).map(|chain| {
        slope_of_log_ratio(&without(hot_chains, chain), &without(cold_chains, chain))
    }));
    // The jackknife's error.
    let (error, expected) = (15.0 * spread, beta(*cold) - beta(*hot));
    println!("slope {slope:.5} ± {error:.5}; Δβ = {expected:.5}");
    assert!((slope - expected).abs() < 3.0 * error);
    assert!(
        (slope - (beta(cold - 15.0) - beta(*hot))).abs() > 3.0 * error,
        "a thermostat that is 15 K off must fail"
    );
}

#[test]
fn without_friction_the_energy_drifts_no_more_than_in_openmm() {
    let mut chains = start(&engine(0.002, 1.0), 0..96);
    run(&engine(0.002, 1.0), &mut chains, 300.0, 10_000, 1);
    // As for OpenMM: the least-squares slope over 20 ps, from every tenth step.
    let times: Vec<f64> = (0..1000).map(|sample| 0.02 * (f64::from(sample) - 499.5)).collect();
    let slope = |chain: &Vec<[f64; 2]>| {
        chain.iter().zip(&times).map(|(energies, time)| energies[1] * time).sum::<f64>()
            / times.iter().map(|time| time * time).sum::<f64>()
    };
    let slopes: Vec<f64> =
        run(&engine(0.002, 0.0), &mut chains, 300.0, 10, times.len()).iter().map(slope).collect();
    let ((mean, error), rms) = (
        mean_and_error(slopes.iter().copied()),
        mean_and_error(slopes.iter().map(|slope| slope * slope)).0.sqrt(),
    );
    let [their_mean, their_error, their_rms, their_runs] =
        ["mean", "error", "rms", "runs"].map(|field| openmm("drift_per_ps", field));
    println!(
        "drift {mean:.4} ± {error:.4}, RMS {rms:.4}; OpenMM {their_mean:.4} ± {their_error:.4}, RMS {their_rms:.4} kJ/mol/ps"
    );
    assert!(mean.abs() < their_mean.abs() + 3.0 * error.hypot(their_error));
    // The logarithm of an RMS of n values has the variance 1/2n.
    assert!((rms / their_rms).ln() < 2.0 * (0.5 / their_runs + 0.5 / slopes.len() as f64).sqrt());
}

#[test]
fn a_change_of_rung_scales_the_velocities_as_they_are_on_the_step() {
    let engine = engine(0.002, 1.0);
    let mut chains = start(&engine, 0..1);
    run(&engine, &mut chains, 300.0, 50, 1);
    #[derive(serde::Deserialize)]
    struct State {
        positions: Vec<[f64; 3]>,
        velocities: Vec<[f64; 3]>,
    }
    let before: State = chains[0].open().unwrap();
    run(&engine, &mut chains, 432.0, 0, 1);
    let after: State = chains[0].open().unwrap();
    // With s = 1.2, v′ − s·v = (s − 1)·(Δt/2)·F/m. The first atom is a nitrogen.
    let force = molecule("ala5").0.evaluate(&before.positions).unwrap().forces[0];
    for (axis, force) in force.into_iter().enumerate() {
        let kick = after.velocities[0][axis] - 1.2 * before.velocities[0][axis];
        assert!((kick / (0.2 * 0.001 * force / 14.007) - 1.0).abs() < 1e-2, "{kick}");
    }
}

#[test]
fn a_chains_numbers_depend_on_neither_its_batch_nor_a_pause_nor_the_registers_width() {
    let best = engine(0.002, 1.0);
    let together = run(&best, &mut start(&best, 0..16), 400.0, 100, 4);
    // Without a fused multiply-add, the portable path rounds differently.
    let is_portable = |set: &InstructionSet| set.name() == "portable";
    for instructions in InstructionSet::available()
        .into_iter()
        .filter(|set| is_portable(set) == is_portable(&InstructionSet::best()))
    {
        let engine = engine(0.002, 1.0).instructions(instructions);
        let mut apart = start(&engine, 11..13);
        run(&engine, &mut apart, 400.0, 100, 3);
        assert_eq!(
            run(&engine, &mut apart, 400.0, 100, 1)[1][0],
            together[12][3],
            "{}",
            instructions.name()
        );
    }
}

#[test]
fn a_blow_up_names_its_chain_and_step() {
    let engine = engine(0.002, 1.0);
    let chains = start(&engine, 0..3);
    let mut batch = engine.load(&chains.iter().collect::<Vec<_>>()).unwrap();
    let fault = batch.advance(&[beta(300.0), beta(1e8), beta(300.0)], 1000).unwrap_err();
    assert!(fault.chain == Some(1) && fault.cause.contains("blew up in step"), "{fault:?}");
}
