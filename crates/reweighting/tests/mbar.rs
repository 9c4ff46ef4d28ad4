//! MBAR against its defining equations, and against gamma-distributed energies: Z = β^−shape.

use ladderlift_reweighting::{Doubt, Error, Estimate, Mbar};
use rand::{RngExt, SeedableRng};
use rand_distr::Gamma;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

const BLOCKS: usize = 64;

struct Run {
    shape: f64,
    betas: Vec<f64>,
    rungs: Vec<u32>,
    energies: Vec<f64>,
    blocks: Vec<u32>,
}

impl Run {
    /// So many samples at each β, each of which is held for `hold` rows.
    fn new(shape: f64, ladder: &[(f64, usize)], hold: usize, seed: u64) -> Self {
        let (mut rng, betas) =
            (Rng::seed_from_u64(seed), ladder.iter().map(|rung| rung.0).collect());
        let mut run = Self { shape, betas, rungs: vec![], energies: vec![], blocks: vec![] };
        for (rung, &(beta, count)) in ladder.iter().enumerate() {
            for sample in 0..count {
                let energy: f64 = rng.sample(Gamma::new(shape, 1.0 / beta).unwrap());
                run.rungs.extend(vec![rung as u32; hold]);
                run.energies.extend(vec![energy; hold]);
                run.blocks.extend(vec![(sample * BLOCKS / count) as u32; hold]);
            }
        }
        run
    }

    fn geometric(shape: f64, ratio: f64, rungs: i32, count: usize) -> Self {
        Self::new(shape, &Vec::from_iter((0..rungs).map(|k| (ratio.powi(k), count))), 1, 1)
    }

    fn solve(&self) -> Mbar<'_> {
        Mbar::solve(&self.betas, &self.rungs, &self.energies, &self.blocks, None).unwrap()
    }

    fn assert_exact(&self) {
        let mbar = self.solve();
        assert_eq!(mbar.doubts(), []);
        for &beta in self.betas.iter().filter(|&&beta| beta != 1.0) {
            let state = mbar.at(beta);
            assert_near(state.free_energy(), self.shape * beta.ln());
            assert_near(state.energy(), self.shape / beta);
            assert_near(state.energy_variance(), self.shape / (beta * beta));
        }
    }

    /// Each sample's weight at `beta` by the plain formula, given the solution's free energies.
    fn plain_weights(&self, mbar: &Mbar<'_>, beta: f64) -> Vec<f64> {
        let mut terms: Vec<_> =
            self.betas.iter().map(|&b| (b, mbar.at(b).free_energy().value, 0.0)).collect();
        self.rungs.iter().for_each(|&rung| terms[rung as usize].2 += 1.0);
        let own = mbar.at(beta).free_energy().value;
        let weight = |energy: &f64| {
            1.0 / terms
                .iter()
                .map(|(b, f, n)| n * (f - own - (b - beta) * energy).exp())
                .sum::<f64>()
        };
        self.energies.iter().map(weight).collect()
    }
}

/// Five errors, since one test makes up to a thousand comparisons.
fn assert_near(found: Estimate, exact: f64) {
    assert!((found.value - exact).abs() < 5.0 * found.error, "{found:?} is not {exact}");
}

#[test]
fn the_solution_meets_the_equations_sample_by_sample() {
    for (shape, ratio, rungs) in
        [(0.5, 4.0, 12), (3.0, 2.0, 2), (50.0, 1.02, 40), (1e4, 1.02, 30), (5.0, 1.0, 1)]
    {
        let run = Run::geometric(shape, ratio, rungs, 400);
        let mbar = run.solve();
        for beta in [1.0, 1.01, run.betas[run.betas.len() / 2], run.betas[run.betas.len() - 1]] {
            let (state, weights) = (mbar.at(beta), run.plain_weights(&mbar, beta));
            let sum = |of: &dyn Fn(usize) -> f64| {
                (0..weights.len()).map(|n| weights[n] * of(n)).sum::<f64>()
            };
            let wiggles: Vec<f64> =
                run.energies.iter().map(|energy| 2.0 + (1e3 * energy).sin()).collect();
            let even = state.profile(2, |n| Some(n % 2))[0].unwrap();
            for (found, plain) in [
                (1.0, sum(&|_| 1.0)),
                (state.energy().value, sum(&|n| run.energies[n])),
                (
                    state.combination(&[(1.0, &mbar.sums(|n| wiggles[n]))]).value,
                    sum(&|n| wiggles[n]),
                ),
                ((-even.value).exp(), sum(&|n| f64::from(n % 2 == 0))),
                (state.effective_samples(), 1.0 / sum(&|n| weights[n])),
            ] {
                assert!(
                    (found / plain - 1.0).abs() < 1e-7,
                    "{shape}, β = {beta}: {found}, not {plain}"
                );
            }
        }
    }
}

#[test]
fn errors_allow_for_correlation() {
    let ladder = [(1.0, 256), (1.3, 256), (1.7, 256)];
    let mut squares = [0.0; 3];
    const REPEATS: u64 = 300;
    for seed in 0..REPEATS {
        let run = Run::new(8.0, &ladder, 5, seed);
        let (mbar, logs) = (run.solve(), Vec::from_iter(run.energies.iter().map(|e| e.ln())));
        let state = mbar.at(1.5);
        // ⟨ln E⟩ = ψ(8) − ln β.
        let exact = [8.0 * 1.5f64.ln(), 8.0 / 1.5, 2.015_641_477_955_61 - 1.5f64.ln()];
        let found = [
            state.free_energy(),
            state.energy(),
            state.combination(&[(1.0, &mbar.sums(|n| logs[n]))]),
        ];
        for ((sum, found), exact) in squares.iter_mut().zip(found).zip(exact) {
            *sum += ((found.value - exact) / found.error).powi(2) / REPEATS as f64;
        }
    }
    // Errors that took the rows for independent would give 5.
    let allowed = 4.0 * (2.0 / REPEATS as f64).sqrt();
    assert!(squares.iter().all(|mean| (mean - 1.0).abs() < allowed), "{squares:?}");
}

#[test]
fn free_energies_may_span_thousands_of_kt() {
    let run = Run::geometric(2e4, 1.005, 150, 1000);
    assert!(run.solve().at(run.betas[149]).free_energy().value > 1e4);
    run.assert_exact();
}

#[test]
fn counts_may_be_very_unequal() {
    Run::new(10.0, &[(1.0, 200_000), (1.3, 3), (1.6, 500), (2.0, 50_000)], 1, 1).assert_exact();
}

#[test]
fn a_rung_may_be_empty_or_repeated_and_out_of_order() {
    let run = Run::new(10.0, &[(1.6, 2000), (1.0, 2000), (1.3, 0), (1.6, 3000)], 1, 1);
    run.assert_exact();
    let overlaps = run.solve().overlaps().to_vec();
    assert!(
        matches!(overlaps[..], [only] if (only.lower, only.upper) == (1, 0) && only.probability > 0.1)
    );
}

#[test]
fn an_offset_of_the_energy_only_tilts_the_free_energies() {
    let mut run = Run::geometric(100.0, 1.1, 8, 1000);
    let before = run.solve().at(1.9).free_energy();
    run.energies.iter_mut().for_each(|energy| *energy -= 1e6);
    let after = run.solve().at(1.9).free_energy();
    assert!((after.value + 0.9e6 - before.value).abs() < 1e-8);
    assert!((after.error / before.error - 1.0).abs() < 1e-6);
}

#[test]
fn rungs_that_do_not_overlap_are_named() {
    let run = Run::new(1e4, &[(1.0, 1000), (1.01, 1000), (2.0, 1000), (2.02, 1000)], 1, 1);
    let mbar = run.solve();
    assert!(
        mbar.doubts().contains(&Doubt::NoOverlap { lower: 1, upper: 2 }),
        "{:?}",
        mbar.doubts()
    );
    assert!(mbar.overlaps()[1].shared_samples < 1.0);
    assert_near(mbar.at(1.01).free_energy(), 1e4 * 1.01f64.ln());
    assert!(matches!(mbar.at(1.5).doubt(), Some(Doubt::FewEffectiveSamples { .. })));
    assert!(matches!(mbar.at(3.0).doubt(), Some(Doubt::OutsideSampledRange { .. })));
}

#[test]
fn bad_samples_are_refused_and_equal_energies_are_not() {
    let solve = |rungs: &[u32], energies: &[f64]| {
        let blocks = [0, 1];
        Mbar::solve(&[1.0, 2.0], rungs, energies, &blocks[..rungs.len()], None)
            .map(|mbar| mbar.at(2.0).free_energy().value)
    };
    assert_eq!(solve(&[], &[]), Err(Error::NoSamples));
    assert!(matches!(solve(&[0], &[1.0, 2.0]), Err(Error::Mismatch { found: 1, expected: 2, .. })));
    assert_eq!(solve(&[0, 2], &[1.0, 2.0]), Err(Error::NoSuchRung { rung: 2, rungs: 2 }));
    assert!(matches!(solve(&[0, 1], &[1.0, f64::NAN]), Err(Error::NonFiniteEnergy { .. })));
    assert!(matches!(solve(&[0, 1], &[1.0, 1e300]), Err(Error::EnergyTooLarge { .. })));
    assert!((solve(&[0, 1], &[7.0, 7.0]).unwrap() - 7.0).abs() < 1e-9);
}
