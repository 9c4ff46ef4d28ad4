//! Runs whose rungs are any potentials, against a Gaussian that is known exactly.

use ladderlift_autocorrelation::Wording;
use ladderlift_reweighting::{Bins, Checked, Judged, Potentials, Quantity, Tempered, end_to_end};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

const BETAS: [f64; 4] = [0.1, 0.3, 0.6, 1.0];
const CHAINS: usize = 32;
const ROWS: usize = 1000;

/// With u = β·x²/2 − 2·β^power·y + y²/2, x has the variance 1/β and y the mean 2·β^power.
///
/// The samples have the power ½. This gives ⟨y⟩, the free energy and the middle bin of x at β = 1,
/// the cost of ⟨x⟩, and whether all checks pass.
fn analysed(power: f64, as_ladder: bool) -> ([Judged; 4], bool) {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let rungs = Vec::from_iter((0..CHAINS * ROWS).map(|_| rng.random_range(0..4u32)));
    let mut draw = |of: fn(f64, f64) -> f64| {
        Vec::from_iter(
            rungs.iter().map(|&rung| of(BETAS[rung as usize], rng.sample(StandardNormal))),
        )
    };
    let (x, y) = (draw(|beta, z| z / beta.sqrt()), draw(|beta, z| z + 2.0 * beta.sqrt()));
    let energies = Vec::from_iter(x.iter().map(|x| x * x / 2.0));
    let on_rung = |beta: f64| vec![(beta, &energies[..]), (-2.0 * beta.powf(power), &y[..])];
    let run = Tempered {
        betas: BETAS.into(),
        rungs,
        energies: &energies,
        potentials: (!as_ladder).then(|| Potentials(BETAS.map(on_rung).into())),
        bias: None,
        work: None,
        has_forbidden: false,
        chains: end_to_end([ROWS; CHAINS].into_iter()),
        replicas: 1,
        boltzmann: None,
    };
    let blocks = run.blocks(
        "energy",
        vec![Quantity::new("x", &x), Quantity::new("y", &y)],
        Wording::numbered(""),
    );
    let checked = Checked::new(&run, &blocks).unwrap();
    let (observables, mut target) = (checked.observables(2), checked.at(1.0));
    let middle = target.profile(&[(&observables[0], Bins::new(-3.0, 3.0, 3, None))])[1];
    let cost = checked.efficiency(1.0, observables.first()).rows_per_sample;
    let found = [target.average(&observables[1]), target.free_energy(), middle, cost];
    (found, found.iter().all(|own| own.reliable))
}

#[test]
fn averages_free_energies_and_profiles_are_exact_within_their_errors() {
    let ([mean, free_energy, middle, _], is_reliable) = analysed(0.5, false);
    let exact = [2.0, 0.5 * 10f64.ln() - 2.0 * 0.9, -(libm::erf(0.5f64.sqrt()) / 2.0).ln()];
    for (found, exact) in [mean, free_energy, middle].into_iter().zip(exact) {
        assert!(
            (found.value - exact).abs() < 4.0 * found.error && found.error < 0.02,
            "{found:?}, not {exact}"
        );
    }
    assert!(is_reliable);
}

#[test]
fn a_wrong_coefficient_or_a_missing_term_is_found_out() {
    for (power, as_ladder) in [(0.25, false), (0.5, true)] {
        let ([mean, ..], is_reliable) = analysed(power, as_ladder);
        assert!(!is_reliable && !mean.reliable, "{power}: {mean:?}");
    }
}

#[test]
fn without_a_second_term_the_errors_are_those_of_a_ladder_in_beta() {
    // At the power 0, the second term is the same on every rung.
    let ([_, ours @ ..], [_, ladder @ ..]) = (analysed(0.0, false).0, analysed(0.0, true).0);
    for (ours, ladder) in ours.into_iter().zip(ladder) {
        assert!((ours.value / ladder.value - 1.0).abs() < 1e-5, "{ours:?} and {ladder:?}");
        assert!((ours.error / ladder.error - 1.0).abs() < 1e-4, "{ours:?} and {ladder:?}");
    }
}
