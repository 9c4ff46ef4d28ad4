//! Harmonic oscillators, whose free energies and averages are known.

use ladderlift_reweighting::multistate::{Estimands, Estimates, Solver, Uncertainty};
use ladderlift_reweighting::{Doubt, Error};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

/// Each state has a centre, a width, an offset of its potential and a count of samples.
type State = (f64, f64, f64, usize);

const STATES: [State; 5] = [
    (0.0, 1.0, 0.0, 4000),
    (1.0, 0.7, 3e4, 2000),
    (1.5, 0.8, -50.0, 0),
    (2.0, 0.9, 7.0, 3000),
    (2.0, 0.9, 7.0, 1000),
];

/// The samples, state by state, and their potentials. Each keeps the share `memory` of the one before.
fn sampled(states: &[State], memory: f64, seed: u64) -> (Vec<Vec<f64>>, Vec<Vec<f64>>, Vec<usize>) {
    let (mut rng, mut xs) = (Xoshiro256PlusPlus::seed_from_u64(seed), Vec::new());
    for &(centre, width, _, count) in states {
        let mut z: f64 = rng.sample(StandardNormal);
        for _ in 0..count {
            z = memory * z + (1.0 - memory * memory).sqrt() * rng.sample::<f64, _>(StandardNormal);
            xs.push(centre + width * z);
        }
    }
    let row = |&(centre, width, offset, _): &State| {
        xs.iter().map(|x| offset + 0.5 * ((x - centre) / width).powi(2)).collect()
    };
    (vec![xs.clone()], states.iter().map(row).collect(), states.iter().map(|own| own.3).collect())
}

fn error_of_difference(Estimates { covariance, .. }: &Estimates, a: usize, b: usize) -> f64 {
    (covariance[a][a] + covariance[b][b] - 2.0 * covariance[a][b]).abs().sqrt()
}

/// How many standard errors the last free energy, the unsampled one and its mean of x are off.
fn deviations(found: &Estimates) -> [f64; 3] {
    let free = |state: usize| {
        let exact = STATES[state].2 - STATES[state].1.ln();
        (found.values[state] - found.values[0] - exact) / error_of_difference(found, 0, state)
    };
    [free(4), free(2), (found.values[5] - 1.5) / found.covariance[5][5].sqrt()]
}

#[test]
fn errors_are_as_large_as_the_scatter_unless_correlation_is_ignored() {
    const RUNS: u64 = 100;
    for (memory, is_allowed_for) in [(0.0, false), (0.0, true), (0.8, true), (0.8, false)] {
        let mut squares = [0.0; 3];
        for seed in 0..RUNS {
            let (xs, potentials, counts) = sampled(&STATES, memory, seed);
            let solution = Solver::default().solve(&potentials, &counts).unwrap();
            let uncertainty = if is_allowed_for {
                Uncertainty::Correlated(None)
            } else {
                Uncertainty::Independent
            };
            let wanted = Estimands {
                observables: &xs,
                averages: &[(2, 0)],
                uncertainty,
                ..Estimands::of(&potentials)
            };
            let found = solution.estimate(&potentials, &wanted).unwrap();
            assert!(solution.doubts().is_empty() && error_of_difference(&found, 3, 4) < 1e-8);
            squares
                .iter_mut()
                .zip(deviations(&found))
                .for_each(|(sum, own)| *sum += own * own / RUNS as f64);
        }
        println!("{memory}, {is_allowed_for}: {squares:.2?}");
        let is_right = |square: f64| (square - 1.0).abs() < 4.0 * (2.0 / RUNS as f64).sqrt();
        assert_eq!(squares.map(is_right), [memory == 0.0 || is_allowed_for; 3]);
    }
}

#[test]
fn neither_the_order_of_samples_nor_the_start_nor_threads_change_the_answer() {
    let (_, potentials, counts) = sampled(&STATES, 0.0, 1);
    let answer = |potentials: &Vec<Vec<f64>>, solver: Solver<'_>| {
        let solution = solver.solve(potentials, &counts).unwrap();
        assert!(solution.converged());
        let values = solution
            .estimate(
                potentials,
                &Estimands { uncertainty: Uncertainty::None, ..Estimands::of(potentials) },
            )
            .unwrap()
            .values;
        Vec::from_iter(values.iter().map(|own| own - values[0]))
    };
    let usual = answer(&potentials, Solver::default());
    let reversed = potentials.iter().map(|row| row.iter().rev().copied().collect()).collect();
    for other in [
        answer(&reversed, Solver::default()),
        answer(&potentials, Solver { start: &[0.0; 5], ..Solver::default() }),
    ] {
        assert!(usual.iter().zip(other).all(|(usual, other)| (usual - other).abs() < 1e-8));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert_eq!(usual, pool.install(|| answer(&potentials, Solver::default())));
}

#[test]
fn what_cannot_be_trusted_is_named() {
    let states = [0.0, 30.0, 1.0, 31.0, 15.0]
        .map(|centre| (centre, 1.0, 0.0, if centre == 15.0 { 0 } else { 600 }));
    let (_, mut potentials, counts) = sampled(&states, 0.99, 1);
    let solution = Solver::default().solve(&potentials, &counts).unwrap();
    assert_eq!(solution.doubts(), [Doubt::DisconnectedStates(vec![vec![0, 2], vec![1, 3]])]);
    let found = solution
        .estimate(
            &potentials,
            &Estimands { uncertainty: Uncertainty::Correlated(None), ..Estimands::of(&potentials) },
        )
        .unwrap();
    assert_eq!(found.doubts, [Doubt::UncoveredStates(vec![4]), Doubt::TooShort]);
    assert!(
        !Solver { iterations: 0, ..Solver::default() }
            .solve(&potentials, &counts)
            .unwrap()
            .converged()
    );

    (0..4).for_each(|state| potentials[state][700] = f64::INFINITY);
    assert_eq!(
        Solver::default().solve(&potentials, &counts).unwrap_err(),
        Error::Impossible { sample: 700 }
    );
    potentials[3][300] = f64::NAN;
    assert!(
        Solver::default()
            .solve(&potentials, &counts)
            .unwrap_err()
            .to_string()
            .contains("[3, 300] is NaN")
    );
}
