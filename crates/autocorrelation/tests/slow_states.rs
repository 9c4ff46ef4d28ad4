//! The finder of slow states, on series whose hidden state is known.

use ladderlift_autocorrelation::{Period, SlowStates};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// A state that is drawn afresh with the probability `renewal`, and normal values about its centre.
fn hidden(centres: &[f64], width: f64, renewal: f64) -> (Vec<usize>, Vec<f64>) {
    let (mut rng, mut state) = (Rng::seed_from_u64(1), 0);
    let row = |_| {
        if rng.random_bool(renewal) {
            state = rng.random_range(0..centres.len());
        }
        (state, centres[state] + width * rng.sample::<f64, _>(StandardNormal))
    };
    (0..50_000).map(row).unzip()
}

fn crossings(states: &[usize]) -> f64 {
    states.windows(2).filter(|pair| pair[0] != pair[1]).count() as f64
}

#[test]
fn a_failed_crossing_does_not_count() {
    let (truth, values) = hidden(&[-1.0, 1.0], 0.3, 0.002);
    let states = SlowStates::find(&[&values], None).unwrap();
    let by_side = Vec::from_iter(values.iter().map(|&value| states.basin(value)));
    assert!((crossings(&Vec::from_iter(states.along(&values))) - crossings(&truth)).abs() <= 2.0);
    assert!(crossings(&by_side) > 1.5 * crossings(&truth));
}

#[test]
fn a_state_may_lie_across_the_ends_of_a_turn() {
    let (truth, values) = hidden(&[-60.0, 60.0, 180.0], 12.0, 0.005);
    let values =
        Vec::from_iter(values.iter().map(|value| (value + 180.0).rem_euclid(360.0) - 180.0));
    let states = SlowStates::find(&[&values], Period::between(-180.0, 180.0)).unwrap();
    assert_eq!(states.count(), 3);
    assert_eq!(crossings(&Vec::from_iter(states.along(&values))), crossings(&truth));
}

#[test]
fn whole_numbers_have_the_states_of_their_hills() {
    for (centres, width) in [([0.0, 1.0], 0.0), ([5.0, 20.0], 2.0), ([-40.0, 40.0], 10.0)] {
        let (truth, values) = hidden(&centres, width, 0.005);
        let values = Vec::from_iter(values.iter().map(|value| value.round()));
        let states = SlowStates::find(&[&values], None).unwrap();
        assert_eq!(states.count(), 2, "{centres:?}");
        assert_eq!(crossings(&Vec::from_iter(states.along(&values))), crossings(&truth));
    }
}

#[test]
fn one_hill_has_no_slow_states_and_nor_have_hills_that_are_drawn_afresh() {
    let (one_hill, afresh) = (hidden(&[0.0], 1.0, 0.0).1, hidden(&[-1.0, 1.0], 0.2, 1.0).1);
    for values in [one_hill, afresh, vec![3.0; 100], vec![0.0, f64::NAN], Vec::new()] {
        assert!(SlowStates::find(&[&values], None).is_none());
    }
}
