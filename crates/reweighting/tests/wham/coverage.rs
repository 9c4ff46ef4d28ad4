//! Error bars mean what they say, although the samples are correlated.

use crate::gamma::Run;
use crate::ladder;

/// P(|t| < 2) for 31 degrees of freedom.
const NOMINAL: f64 = 0.9457;
const BLOCKS: usize = 32;
const REPEATS: u32 = 600;

fn assert_nominal_coverage(lengths: Vec<usize>) {
    let mut run = Run { shape: 3.0, betas: ladder(0.4, 1.2, 6), lengths, seed: 0 };
    let (beta, top) = (0.95, run.betas[5]);
    let names = ["top rung", "free energy", "energy", "variance", "average", "profile"];
    let mut covered = [0; 6];
    for seed in 0..REPEATS {
        run.seed = seed.into();
        let wham = run.solve();
        let ensemble = wham.at(beta);
        let results = [
            (wham.free_energy(top), run.free_energy(top)),
            (ensemble.free_energy(), run.free_energy(beta)),
            (ensemble.energy(), run.shape / beta),
            (ensemble.energy_variance(), run.shape / (beta * beta)),
            (ensemble.average(0), run.average(beta)),
            (run.first_bin(beta), run.profile(beta, 0)),
        ];
        for (covered, (estimate, exact)) in covered.iter_mut().zip(results) {
            *covered += u32::from((estimate.value - exact).abs() < 2.0 * estimate.error);
        }
    }
    let binomial_error = (NOMINAL * (1.0 - NOMINAL) / f64::from(REPEATS)).sqrt();
    for (name, covered) in names.into_iter().zip(covered) {
        let coverage = f64::from(covered) / f64::from(REPEATS);
        println!("{name}: {coverage:.3}");
        assert!((coverage - NOMINAL).abs() < 3.5 * binomial_error, "{name}: {coverage}");
    }
}

#[test]
fn two_errors_cover_the_truth_95_times_in_100() {
    assert_nominal_coverage(vec![500; BLOCKS]);
}

#[test]
fn unequal_blocks_keep_the_coverage() {
    assert_nominal_coverage([250, 750].repeat(BLOCKS / 2));
}
