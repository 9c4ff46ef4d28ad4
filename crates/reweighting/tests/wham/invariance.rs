//! Changes to the input that must not change the results.

use ladderlift_reweighting::{Estimate, Histogram, Wham};

use crate::gamma::Run;
use crate::ladder;

fn run() -> Run {
    Run { shape: 3.0, betas: ladder(0.4, 1.2, 6), lengths: vec![1000; 16], seed: 6 }
}

fn results(wham: &Wham) -> [Estimate; 4] {
    let at = wham.at(0.9);
    [at.free_energy(), at.energy(), at.energy_variance(), at.profile(3)[1].unwrap()]
}

fn solve(offset: f64, block_spacing: usize) -> Wham {
    let run = run();
    let mut histogram = Histogram::new(&run.betas, 16 * block_spacing, 0);
    run.sample(|block, rung, energy| {
        histogram.add_in_bin(block * block_spacing, rung, energy + offset, Some(energy as usize));
    });
    histogram.solve().unwrap()
}

#[test]
fn a_huge_energy_offset_changes_nothing() {
    let plain = results(&solve(0.0, 1));
    for offset in [-5e4, 1e9] {
        let expected_shifts = [(0.9 - 0.4) * offset, offset, 0.0, 0.0];
        let rounding = 8.0 * f64::EPSILON * f64::abs(offset);
        for ((moved, plain), shift) in
            results(&solve(offset, 1)).iter().zip(plain).zip(expected_shifts)
        {
            assert!((moved.value - shift - plain.value).abs() < rounding);
            assert!((moved.error - plain.error).abs() < rounding);
        }
    }
}

#[test]
fn empty_blocks_change_no_bit() {
    assert_eq!(results(&solve(0.0, 1)), results(&solve(0.0, 3)));
}

#[test]
fn a_rung_has_the_same_free_energy_by_either_route() {
    let (run, wham) = (run(), run().solve());
    let by_ensemble: Vec<_> = run.betas.iter().map(|&beta| wham.at(beta).free_energy()).collect();
    assert_eq!(wham.free_energies(), by_ensemble);
    assert_eq!((by_ensemble[0].value, by_ensemble[0].error), (0.0, 0.0));
}

#[test]
fn a_known_solution_gives_the_same_bits_and_a_wrong_one_is_only_a_start() {
    let histogram = |shift: f64| {
        let mut histogram = ladderlift_reweighting::Histogram::new(&[0.5, 1.0], 4, 0);
        for row in 0..400usize {
            let energy = (row * row % 37) as f64 / 10.0 / (1.0 + (row % 2) as f64);
            histogram.add(row / 100, row % 2, energy + shift, &[]);
        }
        histogram
    };
    let (fresh, other) = (histogram(0.0).solve().unwrap(), histogram(3.0).solve().unwrap());
    let from = |known: &ladderlift_reweighting::Wham| {
        assert!(known.solution().is_some());
        histogram(0.0).solve_from(known.solution()).unwrap().free_energies()[1]
    };
    let expected = fresh.free_energies()[1];
    assert_eq!((from(&fresh).value, from(&fresh).error), (expected.value, expected.error));
    assert!((from(&other).value - expected.value).abs() < 1e-7);
}
