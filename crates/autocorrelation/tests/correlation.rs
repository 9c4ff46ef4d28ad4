//! C(t) against its definition and against exact curves.

#[expect(dead_code, reason = "only AR(1) is needed here")]
mod common;

use common::Process::Ar1;
use common::slices;
use ladderlift_autocorrelation::correlation;

#[test]
fn the_transform_equals_the_direct_sum() {
    let chains = [300_000, 7, 9_001].map(|length| Ar1(0.99).chains(1, length, 0).remove(0));
    let mean = chains.iter().flatten().sum::<f64>() / 309_008.0;
    let covariance = |lag: usize| {
        let pairs = chains.iter().flat_map(|chain| chain.iter().zip(chain.iter().skip(lag)));
        pairs.clone().map(|(x, y)| (x - mean) * (y - mean)).sum::<f64>() / pairs.count() as f64
    };
    let variance = covariance(0);
    for point in correlation(&slices(&chains)).unwrap().iter().filter(|point| point.lag <= 512) {
        assert!((point.value - covariance(point.lag) / variance).abs() < 1e-10, "{point:?}");
    }
}

#[test]
fn two_errors_cover_the_exact_curve() {
    let (phi, series) = (0.9, 200);
    for (chains, length) in [(1, 12_000), (64, 190)] {
        let curve = |seed| correlation(&slices(&Ar1(phi).chains(chains, length, seed))).unwrap();
        let curves: Vec<_> = (0..series).map(curve).collect();
        for lag in [1, 10, 50] {
            let exact = libm::pow(phi, lag as f64);
            let hits = curves.iter().filter(|c| (c[lag].value - exact).abs() < 2.0 * c[lag].error);
            let coverage = hits.count() as f64 / series as f64;
            let binomial_error = (0.95 * 0.05 / series as f64).sqrt();
            assert!((coverage - 0.95).abs() < 3.0 * binomial_error, "lag {lag}: {coverage}");
        }
    }
}

#[test]
fn a_slow_decay_is_followed_into_the_noise_on_a_logarithmic_grid() {
    let phi = 0.9995;
    let points = correlation(&slices(&Ar1(phi).chains(64, 50_000, 0))).unwrap();
    assert!(points.iter().map(|point| point.lag).take(101).eq(0..=100));
    assert!(points.is_sorted_by(|a, b| a.lag < b.lag));
    let a_decade = points.iter().filter(|point| (500..5_000).contains(&point.lag)).count();
    assert!((90..=110).contains(&a_decade), "{a_decade}");
    let exact = |lag: usize| libm::pow(phi, lag as f64);
    assert!(points.iter().all(|point| (point.value - exact(point.lag)).abs() <= 4.0 * point.error));
    let last = points.last().unwrap();
    assert!(exact(last.lag) < last.error && last.lag <= 25_000);
}
