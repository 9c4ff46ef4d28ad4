//! What cannot be resolved is doubted, and what cannot be analysed is refused.

mod common;

use common::Process::{self, Ar1, Tail, Walker};
use common::slices;
use ladderlift_autocorrelation::{Doubt, Error, Time, correlation, integrated_time};

fn time(chains: &[Vec<f64>]) -> Time {
    integrated_time(&slices(chains)).unwrap()
}

#[test]
fn chains_too_short_to_resolve_tau_are_doubted() {
    let cases = [
        (Ar1(0.99), 1, 1_000),
        (Ar1(0.99), 64, 200),
        (Ar1(0.9999), 512, 20),
        (Tail { weight: 0.14, phi: 0.9999 }, 64, 500),
        (Walker { rungs: 512, turn: 0.001 }, 64, 200),
        (Process::oscillating(400.0, 600.0), 64, 100),
    ];
    for (process, chains, length) in cases {
        for seed in 0..20 {
            let time = time(&process.chains(chains, length, seed));
            assert_eq!(time.doubt, Some(Doubt::TooShort), "{process:?}, seed {seed}");
        }
    }
}

#[test]
fn a_stray_chain_is_doubted() {
    let mut chains = Ar1(0.5).chains(16, 2_000, 0);
    chains[3].iter_mut().for_each(|x| *x += 1.0);
    assert!(!time(&chains).reliable());
}

#[test]
fn a_drift_is_doubted() {
    let mut chains = Ar1(0.5).chains(1, 20_000, 0);
    chains[0].iter_mut().enumerate().for_each(|(t, x)| *x += t as f64 / 20_000.0);
    assert!(!time(&chains).reliable());
}

#[test]
fn bad_input_is_refused() {
    let too_few = |found| Err(Error::TooFewValues { found, needed: 8 });
    assert_eq!(integrated_time(&[]), too_few(0));
    assert_eq!(integrated_time(&[&[], &[1.0, 2.0]]), too_few(2));
    assert_eq!(integrated_time(&[&[0.1; 100]]), Err(Error::Constant));
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let refusal = Err(Error::NonFinite { chain: 1, index: 0 });
        assert_eq!(correlation(&[&[0.0; 10], &[bad]]), refusal);
    }
}

#[test]
fn degenerate_series_give_numbers_and_a_doubt() {
    let patterns: [fn(usize) -> f64; 4] =
        [|t| (t % 2) as f64, |t| (t % 7) as f64, |t| t as f64, |t| f64::from(t > 3)];
    for (index, pattern) in patterns.into_iter().enumerate() {
        for length in [8, 9, 63, 1_025, 300_000] {
            let chains = [(0..length).map(pattern).collect(), vec![], vec![0.0]];
            let time = time(&chains);
            assert!(time.tau.is_finite() && time.tau >= 0.0 && time.error >= 0.0, "{time:?}");
            assert!(!time.reliable(), "pattern {index}: {time:?}");
            let points = correlation(&slices(&chains)).unwrap();
            assert!(points.iter().all(|point| point.value.is_finite() && point.error >= 0.0));
        }
    }
}

#[test]
fn tau_ignores_scale_and_offset() {
    let chains = Ar1(0.8).chains(4, 2_000, 0);
    let plain = time(&chains);
    for (scale, offset) in [(1e200, 0.0), (1e-200, 0.0), (1e307, 0.0), (1e-310, 0.0), (1e-3, 1e9)] {
        let shift = |chain: &Vec<f64>| chain.iter().map(|x| offset + scale * x).collect();
        let moved = time(&chains.iter().map(shift).collect::<Vec<_>>());
        // The offset rounds each value to 1e-4 of the spread.
        assert!((moved.tau / plain.tau - 1.0).abs() < 1e-4, "{scale:e}");
        assert!(((moved.mean - offset) / scale - plain.mean).abs() < 1e-4, "{scale:e}");
    }
}

#[test]
fn unequal_chains_are_pooled() {
    let process = Ar1(0.9);
    let chain = |length| process.chains(1, length, length as u64).remove(0);
    let time = time(&[200_000, 0, 3, 50_001, 700, 90_000].map(chain));
    assert!(time.reliable());
    assert_eq!(time.samples, 340_704);
    assert!((time.tau - process.tau()).abs() < 3.0 * time.error);
}

#[test]
fn many_chains_that_remember_a_common_start_are_doubted() {
    // The start moves the mean by four of its errors, and no chain stands out.
    let mut chains = Ar1(0.9).chains(1024, 500, 0);
    assert!(time(&chains).reliable());
    for chain in &mut chains {
        chain.iter_mut().zip(0..).for_each(|(x, t)| *x += 1.2 * 0.9f64.powi(t));
    }
    assert_eq!(time(&chains).doubt, Some(Doubt::Unsettled));
}

#[test]
fn a_faint_tail_that_long_blocks_show_enters_the_errors() {
    // 2% of the variance decays over 1000 steps, and makes τ 49 in place of 9.
    // Nothing that is called reliable may be six errors off.
    let (fast, slow) = (Ar1(0.8), Ar1(0.999));
    let exact = 0.98 * fast.tau() + 0.02 * slow.tau();
    for seed in 0..20 {
        let [fast, slow] =
            [(fast, seed), (slow, 100 + seed)].map(|own| own.0.chains(1, 100_000, own.1));
        let mixed =
            fast[0].iter().zip(&slow[0]).map(|(a, b)| 0.98f64.sqrt() * a + 0.02f64.sqrt() * b);
        let time = time(&[mixed.collect()]);
        assert!(
            !time.reliable() || (time.tau - exact).abs() < 6.0 * time.error,
            "{seed}: {time:?}"
        );
        assert!(time.mean.abs() < 4.0 * time.mean_error, "{seed}: {time:?}");
    }
}
