//! Predictions against answers that were found in other ways.

use ladderlift_prediction::{Dynamics, Error, Walk};
use ladderlift_tempering::kernels::{Delta, Family};
use ladderlift_tempering::{Kernel, Ladder};

fn kernel(name: &str) -> Box<dyn Kernel> {
    Family::named(name).unwrap().kernel(Delta::ONE)
}

fn well(spacing: f64) -> Walk {
    Walk::new(|x| 10.0 * (x * x - 1.0).powi(2), 0.05, 2.3, spacing).unwrap()
}

#[test]
fn the_grid_gives_the_reference_times_of_the_double_well() {
    for rungs in [32, 512] {
        let dynamics = well(0.0125).dynamics(&Ladder::evenly_spaced(0.1, 1.0, rungs), 100).unwrap();
        let rows =
            include_str!("data/well_tau.csv").lines().map(|line| Vec::from_iter(line.split(',')));
        let rows: Vec<_> = rows.filter(|row| row[0] == rungs.to_string()).collect();
        assert_eq!(rows.len(), 6);
        for row in rows {
            let times = dynamics.times(&*kernel(row[1])).unwrap();
            println!("{row:?} {times:?}");
            let found = [times.beta, times.energy, times.coordinate.unwrap()];
            for (found, exact) in found.into_iter().zip(&row[2..]) {
                // The reference is good to 1%.
                assert!(
                    (found / exact.parse::<f64>().unwrap() - 1.0).abs() < 0.01,
                    "{row:?}: {times:?}"
                );
            }
        }
    }
}

#[test]
fn many_steps_reach_the_ideal_limit() {
    let (betas, potential) = ([0.5, 1.0, 2.0, 4.0], |x: f64| x * x);
    let walk = Walk::new(potential, 0.5, 6.0, 0.125).unwrap();
    let levels: Vec<_> =
        (-48..48).map(|i| (potential((f64::from(i) + 0.5) * 0.125), 0.0)).collect();
    for name in ["mh", "imh", "gs", "imgs"] {
        let ideal = Dynamics::ideal(&levels, &betas).unwrap().times(&*kernel(name)).unwrap();
        let long = walk.dynamics(&betas, 1000).unwrap().times(&*kernel(name)).unwrap();
        assert!(
            (long.beta - ideal.beta).abs() + (long.energy - ideal.energy).abs() < 1e-7,
            "{name}"
        );
    }
}

#[test]
fn two_rungs_have_the_time_of_a_two_state_chain() {
    // With one energy and odds of 1:3, MH leaves the rungs with probabilities 1 and 1/3.
    let even = Dynamics::ideal(&[(-1e6, 0.0)], &[1.0, 2.0]).unwrap();
    let uneven = even.with_weight_errors(|rung| rung as f64 * 3f64.ln()).unwrap();
    let eigenvalue = 1.0 - 1.0 - 1.0 / 3.0;
    let tau = uneven.times(&*kernel("mh")).unwrap().beta;
    assert!((tau - (1.0 + eigenvalue) / (1.0 - eigenvalue)).abs() < 1e-12, "{tau}");
}

#[test]
fn a_chain_that_cannot_cross_the_ladder_has_no_time() {
    let apart = Dynamics::ideal(&[(0.0, 0.0), (1000.0, 1500.0)], &[1.0, 2.0]).unwrap();
    assert_eq!(apart.times(&*kernel("imgs")), Err(Error::Stuck));
    assert_eq!(Dynamics::ideal(&[], &[1.0, 2.0]).err(), Some(Error::BadDensity));
    assert!(matches!(
        well(0.0125).dynamics(&Ladder::evenly_spaced(0.1, 1.0, 32), 1),
        Err(Error::TooLarge(_))
    ));
}
