//! The cost of an effective sample, against a run whose cost is known exactly.

use ladderlift_autocorrelation::Wording;
use ladderlift_reweighting::{Checked, Judged, Quantity, Tempered, end_to_end};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

const CHAINS: usize = 8;
const ROWS: usize = 5000;
/// The observable relaxes by this factor in a row, whatever the rung, so τ = (1 + ρ)/(1 − ρ) = 9.
const RHO: f64 = 0.8;
const TAU: f64 = 9.0;

/// The cost at the last of the `betas`. Each row has a fresh rung, and an energy from N(−β, 1).
fn cost(betas: &[f64], seed: u64) -> Judged {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
    let rungs = Vec::from_iter((0..CHAINS * ROWS).map(|_| rng.random_range(0..betas.len() as u32)));
    let mut normal = || rng.sample::<f64, _>(StandardNormal);
    let energies = Vec::from_iter(rungs.iter().map(|&rung| normal() - betas[rung as usize]));
    let mut x = normal();
    let values = Vec::from_iter(rungs.iter().map(|_| {
        x = RHO * x + (1.0 - RHO * RHO).sqrt() * normal();
        x
    }));
    let run = Tempered {
        betas: betas.into(),
        rungs,
        energies: &energies,
        potentials: None,
        bias: None,
        work: None,
        has_forbidden: false,
        chains: end_to_end([ROWS; CHAINS].into_iter()),
        replicas: 1,
        boltzmann: None,
    };
    let blocks = run.blocks("energy", vec![Quantity::new("x", &values)], Wording::numbered(""));
    let checked = Checked::new(&run, &blocks).unwrap();
    checked.efficiency(betas[betas.len() - 1], checked.observables(1).first()).rows_per_sample
}

/// ⟨w²⟩ + τ − 1, where w is the target's density over the mixture's.
fn exact(betas: &[f64]) -> f64 {
    let density = |beta: f64, energy: f64| (-0.5 * (energy + beta).powi(2)).exp();
    let term = |point: i32| {
        let energy = 0.01 * f64::from(point);
        let mixture = betas.iter().map(|&beta| density(beta, energy)).sum::<f64>();
        density(betas[betas.len() - 1], energy).powi(2) * betas.len() as f64 / mixture
    };
    0.01 * (-2000..1000).map(term).sum::<f64>() / std::f64::consts::TAU.sqrt() + TAU - 1.0
}

#[test]
fn the_cost_and_its_error_are_right_with_and_without_tempering() {
    const SEEDS: u64 = 20;
    for betas in [&[1.0][..], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]] {
        let costs = Vec::from_iter((0..SEEDS).map(|seed| cost(betas, seed)));
        assert!(costs.iter().filter(|own| own.reliable).count() >= 18);
        let pulls = Vec::from_iter(costs.iter().map(|own| (own.value - exact(betas)) / own.error));
        let mean = pulls.iter().sum::<f64>() / SEEDS as f64;
        let square = pulls.iter().map(|pull| pull * pull).sum::<f64>() / SEEDS as f64;
        println!("{} rungs: exact {}, pulls {mean} and {square}", betas.len(), exact(betas));
        // Four standard errors of the mean of normal pulls, and of their mean square.
        assert!(mean.abs() < 4.0 / (SEEDS as f64).sqrt(), "{pulls:?}");
        assert!(square < 1.0 + 4.0 * (2.0 / SEEDS as f64).sqrt(), "{pulls:?}");
    }
}
