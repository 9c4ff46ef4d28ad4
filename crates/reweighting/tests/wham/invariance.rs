//! Changes to the input that must not change the results.

use ladderlift_reweighting::{Estimate, Histogram, Wham};

use crate::gamma::Run;
use crate::ladder;

fn run() -> Run {
    Run { shape: 3.0, betas: ladder(0.4, 1.2, 6), lengths: vec![1000; 16], seed: 6 }
}

fn results(wham: &Wham) -> [Estimate; 4] {
    let at = wham.at(0.9);
    [at.free_energy(), at.energy(), at.energy_variance(), at.average(0)]
}

fn solve(offset: f64, block_spacing: usize) -> Wham {
    let run = run();
    let mut histogram = Histogram::new(&run.betas, 16 * block_spacing, 1);
    run.sample(|block, rung, energy| {
        histogram.add(block * block_spacing, rung, energy + offset, &[energy.floor()]);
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
    assert_eq!(Vec::from_iter(run.betas.iter().map(|&beta| wham.free_energy(beta))), by_ensemble);
    assert_eq!((by_ensemble[0].value, by_ensemble[0].error), (0.0, 0.0));
}
