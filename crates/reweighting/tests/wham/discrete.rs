//! Independent spins that cost 4 each to raise, tallied at their exact frequencies.

use ladderlift_reweighting::Histogram;

use crate::ladder;

const SPINS: f64 = 625.0;

fn log_partition(beta: f64) -> f64 {
    SPINS * (-4.0 * beta).exp().ln_1p()
}

fn probability(beta: f64, raised: f64) -> f64 {
    let log_factorial = |n: f64| libm::lgamma(n + 1.0);
    let log_states = log_factorial(SPINS) - log_factorial(raised) - log_factorial(SPINS - raised);
    (log_states - 4.0 * beta * raised - log_partition(beta)).exp()
}

#[test]
fn discrete_energies_are_exact_however_unevenly_rungs_are_visited() {
    let betas = ladder(0.2, 0.5, 128);
    let mut histogram = Histogram::new(&betas, 1, 1);
    for (rung, &beta) in betas.iter().enumerate() {
        let visits = [1e7, 1e2, 1e4][rung / 43];
        histogram.add_visits(0, rung, visits);
        for raised in (0..=625).map(f64::from) {
            let count = visits * probability(beta, raised);
            histogram.add_level(0, 4.0 * raised, count, &[count * raised / SPINS]);
        }
    }
    let wham = histogram.solve().unwrap();
    for &beta in &betas {
        assert!(
            (wham.free_energy(beta).value - (log_partition(0.2) - log_partition(beta))).abs()
                < 1e-7
        );
    }
    let ensemble = wham.at(0.4321);
    let p = 1.0 / (1.0 + (4.0 * 0.4321f64).exp());
    assert!((ensemble.average(0).value / p - 1.0).abs() < 1e-7);
    assert!((ensemble.energy().value / (4.0 * SPINS * p) - 1.0).abs() < 1e-7);
    assert!((ensemble.energy_variance().value / (16.0 * SPINS * p * (1.0 - p)) - 1.0).abs() < 1e-7);
}

#[test]
fn a_profile_keeps_improbable_bins_and_counts_samples_outside_its_range() {
    let mbar = ladderlift_reweighting::Mbar::solve(
        &[0.0, 1.0],
        &[1, 1, 0, 0],
        &[0.0, 0.0, 0.0, 5000.0],
        &[0; 4],
        None,
    )
    .unwrap();
    let profile = mbar.at(1.0).profile(3, |sample| [Some(0), None, Some(9), Some(2)][sample]);
    assert!((profile[0].unwrap().value - 3f64.ln()).abs() < 1e-7);
    assert_eq!(profile[1], None);
    assert!((profile[2].unwrap().value - 5000.0).abs() < 1e-7);
}
