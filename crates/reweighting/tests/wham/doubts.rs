//! Each warning appears when it should. The solver's own is tested beside the solver.

use ladderlift_reweighting::{Doubt, Histogram};

use crate::gamma::Run;

fn run(shape: f64, betas: &[f64], lengths: &[usize]) -> Run {
    Run { shape, betas: betas.to_vec(), lengths: lengths.to_vec(), seed: 7 }
}

#[test]
fn a_gap_in_the_ladder_is_named() {
    let run = run(1000.0, &[0.5, 0.51, 1.0, 1.02], &[500; 32]);
    let mut histogram = Histogram::new(&[0.5, 0.51, 0.7, 1.0, 1.02], 32, 0);
    run.sample(|block, rung, energy| histogram.add(block, [0, 1, 3, 4][rung], energy, &[]));
    let wham = histogram.solve().unwrap();
    assert_eq!(wham.doubts(), [Doubt::NoOverlap { lower: 1, upper: 3 }]);
    assert!(wham.doubts()[0].to_string().contains("rungs 1 and 3"));
    assert!(matches!(wham.at(0.7).doubt(), Some(Doubt::FewEffectiveSamples { .. })));
}

#[test]
fn one_block_gives_values_without_errors() {
    let wham = run(3.0, &[0.5, 1.0], &[0, 1000]).solve();
    assert_eq!(wham.doubts(), [Doubt::TooFewBlocks]);
    assert_eq!(wham.at(0.7).doubt(), None);
    for estimate in [wham.free_energy(1.0), wham.at(0.7).energy()] {
        assert!(estimate.value.is_finite() && estimate.error.is_nan());
    }
}

#[test]
fn only_extrapolation_is_outside_the_sampled_range() {
    let wham = run(3.0, &[0.5, 1.0], &[1000; 4]).solve();
    for beta in [0.5, 0.7, 1.0 + f64::EPSILON] {
        assert_eq!(wham.at(beta).doubt(), None);
    }
    for beta in [0.49, 1.01, f64::INFINITY, f64::NAN] {
        assert!(matches!(wham.at(beta).doubt(), Some(Doubt::OutsideSampledRange { .. })));
    }
}

#[test]
fn a_block_that_holds_the_weight_is_doubted() {
    let wham = run(3.0, &[0.5, 1.0], &[5000, 50]).solve();
    assert_eq!(wham.at(0.7).doubt(), Some(Doubt::FewBlocks { beta: 0.7 }));
}
