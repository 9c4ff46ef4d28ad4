//! Two standard errors hold the exact τ about 95% of the time.

mod common;

use common::Process::{self, Ar1, Tail, Walker};
use common::slices;
use ladderlift_autocorrelation::{correlation, integrated_time};

const SERIES: u64 = 200;
const NOMINAL: f64 = 0.95;

fn lowest_coverage() -> f64 {
    NOMINAL - 3.0 * (NOMINAL * (1.0 - NOMINAL) / SERIES as f64).sqrt()
}

fn assert_honest(process: Process, chains: usize, length: usize) {
    let estimate = |seed| integrated_time(&slices(&process.chains(chains, length, seed))).unwrap();
    let times: Vec<_> = (0..SERIES).map(estimate).collect();
    let mean = |of: &dyn Fn(f64, f64) -> f64| {
        let relative =
            times.iter().map(|t| of(t.tau / process.tau() - 1.0, t.error / process.tau()));
        relative.sum::<f64>() / SERIES as f64
    };
    let coverage = mean(&|miss, error| f64::from(miss.abs() < 2.0 * error));
    let (bias, scatter) = (mean(&|miss, _| miss), mean(&|miss, _| miss * miss).sqrt());
    let reliable = times.iter().filter(|time| time.reliable()).count() as f64 / SERIES as f64;
    println!(
        "{process:.3?}, τ {:.2}, {chains} × {length}: coverage {coverage:.3}, bias {bias:+.3}, \
         scatter {scatter:.3}, reliable {reliable:.3}",
        process.tau()
    );
    assert!((lowest_coverage()..=2.0 * NOMINAL - lowest_coverage()).contains(&coverage));
    assert!(bias.abs() < 3.0 * scatter / (SERIES as f64).sqrt());
    assert!(reliable >= lowest_coverage());
}

#[test]
fn errors_are_honest_for_exponential_decay() {
    assert_honest(Ar1(0.9), 1, 10_000);
    assert_honest(Ar1(0.9), 64, 190);
}

#[test]
fn errors_are_honest_for_oscillating_correlation() {
    assert_honest(Process::oscillating(40.0, 60.0), 1, 20_000);
    assert_honest(Process::oscillating(40.0, 60.0), 64, 200);
}

#[test]
fn errors_are_honest_for_tau_below_one() {
    assert_honest(Ar1(-0.8), 1, 5_000);
    assert_honest(Ar1(-0.8), 64, 50);
}

#[test]
fn errors_are_honest_for_a_fast_drop_with_a_slow_tail() {
    assert_honest(Tail { weight: 0.14, phi: 0.99 }, 1, 40_000);
    assert_honest(Tail { weight: 0.14, phi: 0.99 }, 64, 600);
}

#[test]
fn errors_are_honest_for_a_persistent_walker() {
    assert_honest(Walker { rungs: 32, turn: 0.005 }, 1, 40_000);
    assert_honest(Walker { rungs: 32, turn: 0.016 }, 64, 330);
}

#[test]
fn sokals_window_fails_the_oscillating_case() {
    let (process, length) = (Process::oscillating(40.0, 60.0), 20_000);
    let covers = |&seed: &u64| {
        let points = correlation(&slices(&process.chains(1, length, seed))).unwrap();
        let (mut tau, mut window) = (1.0, 0);
        while (window as f64) < 5.0 * tau {
            window += 1;
            assert_eq!(points[window].lag, window);
            tau += 2.0 * points[window].value;
        }
        let error = tau.abs() * (2.0 * (2 * window + 1) as f64 / length as f64).sqrt();
        (tau - process.tau()).abs() < 2.0 * error
    };
    let coverage = (0..SERIES).filter(covers).count() as f64 / SERIES as f64;
    println!("Sokal's window: coverage {coverage:.3}");
    assert!(coverage < lowest_coverage());
}

/// These three, of 9000 series, have a wide block width at which τ and its jackknife error are both far too low.
#[test]
fn a_few_wide_blocks_do_not_overrule_a_sound_fit() {
    let cases = [(Ar1(0.9), 1, 10_000, 1186), (Ar1(0.9), 64, 190, 3704), (Ar1(0.5), 32, 400, 2246)];
    for (process, chains, length, seed) in cases {
        let time = integrated_time(&slices(&process.chains(chains, length, seed))).unwrap();
        assert!((time.tau - process.tau()).abs() < 4.0 * time.error, "{process:?}: {time:?}");
    }
}
