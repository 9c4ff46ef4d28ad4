//! Bad data gives an error, never a panic.

use ladderlift_reweighting::{Error, Histogram};

fn fault(fill: impl Fn(&mut Histogram)) -> Error {
    let mut histogram = Histogram::new(&[0.5, 1.0], 2, 0);
    fill(&mut histogram);
    histogram.solve().unwrap_err()
}

#[test]
fn a_ladder_must_be_finite_and_rising() {
    let ladders: [&[f64]; 6] =
        [&[], &[1.0, 0.5], &[1.0, 1.0], &[f64::NAN], &[0.0, f64::NAN, 1.0], &[0.0, f64::INFINITY]];
    for betas in ladders {
        let mut histogram = Histogram::new(betas, 1, 0);
        histogram.add(0, 0, 1.0, &[]);
        assert_eq!(histogram.solve().unwrap_err(), Error::BadLadder);
    }
}

#[test]
fn zero_counts_are_no_samples() {
    assert_eq!(fault(|_| ()), Error::NoSamples);
    assert_eq!(fault(|h| h.add_level(0, f64::NAN, 0.0, &[])), Error::NoSamples);
}

#[test]
fn energies_must_be_finite_and_resolvable() {
    for energy in [f64::NAN, f64::NEG_INFINITY] {
        assert!(matches!(fault(|h| h.add(0, 0, energy, &[])), Error::NonFiniteEnergy { .. }));
    }
    assert_eq!(fault(|h| h.add(0, 0, 1e300, &[])), Error::EnergyTooLarge { energy: 1e300 });
}

#[test]
fn indices_and_lengths_must_fit() {
    assert_eq!(fault(|h| h.add_visits(2, 0, 1.0)), Error::NoSuchBlock { block: 2, blocks: 2 });
    assert_eq!(fault(|h| h.add(0, 2, 1.0, &[])), Error::NoSuchRung { rung: 2, rungs: 2 });
    assert_eq!(
        fault(|h| h.add(0, 0, 1.0, &[1.0])),
        Error::Mismatch { what: "observables of a sample", found: 1, expected: 0 }
    );
}

#[test]
fn counts_must_be_valid_and_agree() {
    assert_eq!(fault(|h| h.add_visits(0, 0, -1.0)), Error::BadCount { count: -1.0 });
    assert!(matches!(fault(|h| h.add_level(0, 1.0, f64::NAN, &[])), Error::BadCount { .. }));
    assert_eq!(
        fault(|h| h.add_visits(1, 0, 3.0)),
        Error::CountsDisagree { block: 1, by_rung: 3.0, by_energy: 0.0 }
    );
}

#[test]
fn a_missing_or_nan_observable_spoils_only_itself() {
    let mut histogram = Histogram::new(&[0.0], 1, 2);
    histogram.add(0, 0, -1.5, &[f64::NAN, 2.0]);
    let wham = histogram.solve().unwrap();
    let averages = [0, 1, 2].map(|index| wham.at(0.0).average(index).value);
    assert!(averages[0].is_nan() && averages[1] == 2.0 && averages[2].is_nan());
}
