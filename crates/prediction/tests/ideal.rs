//! Without memory, the reduced chain has the times that the ideal limit's equation gives.

use ladderlift_prediction::{CaloricCurve, Dynamics, Fit, Memory, Moments, Quantiles, Reduced};
use ladderlift_tempering::Ladder;
use ladderlift_tempering::kernels::{Delta, Family};

/// The levels of an energy that is Gamma(`shape`, 1/β), from its moments at two temperatures.
fn levels(shape: f64) -> Vec<(f64, f64)> {
    let run = |beta: f64| Moments {
        beta,
        mean: shape / beta,
        variance: shape / beta.powi(2),
        samples: 100.0,
    };
    CaloricCurve::fit(&[run(0.6), run(1.0)]).unwrap().levels(1.0).unwrap()
}

#[test]
fn a_constant_heat_capacity_gives_the_exact_weights() {
    let betas = Ladder::evenly_spaced(0.6, 1.0, 9);
    let weights = Quantiles::new(&levels(5000.0), &betas).weights;
    for (beta, weight) in betas.iter().zip(&weights) {
        assert!((weight - weights[0] - 5000.0 * libm::log(beta / 0.6)).abs() < 1e-6);
    }
}

#[test]
fn short_chains_give_times_far_longer_and_far_shorter_than_themselves() {
    let fit = Fit { memory: Memory::none(), variations: Vec::new(), doubt: None };
    for (shape, rungs) in [(5000.0, 32), (5000.0, 256), (50.0, 32), (50.0, 4)] {
        let (levels, betas) = (levels(shape), Ladder::evenly_spaced(0.6, 1.0, rungs));
        let reduced = Reduced::new(Quantiles::new(&levels, &betas), &fit, None).unwrap();
        let ideal = Dynamics::ideal(&levels, &betas).unwrap();
        for name in ["mh", "imh", "imgs"] {
            let kernel = Family::named(name).unwrap().kernel(Delta::ONE);
            let ([beta, energy, _], exact) =
                (reduced.times(&*kernel), ideal.times(&*kernel).unwrap());
            for (own, exact) in [(beta, exact.beta), (energy, exact.energy)] {
                let near = (own.tau - exact).abs() < 4.0 * own.error && own.error < 0.06 * exact;
                assert!(near, "{name} on {rungs}: {} ± {}, not {exact}", own.tau, own.error);
            }
        }
    }
}
