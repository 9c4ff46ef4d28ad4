//! The built-in models, run by `Experiment`, which does not know their exact answers.

use ladderlift::models::{DoubleWell, GaussianMixture, Ising};
use ladderlift::tempering::kernels::{Delta, Family};
use ladderlift::tempering::{Engine, Ladder, Scalar, Swaps};
use ladderlift::{Experiment, Samples};

use super::{Kind, Outcome};
use crate::usual;

pub(super) const SOUND: &[Kind] = &[
    ("the double well under IMGS", |seed| well(seed, 4.0, |run| run)),
    ("the double well under MH", |seed| {
        well(seed, 4.0, |run| {
            run.kernel(Family::named("mh").expect("it is registered").kernel(Delta::ONE))
        })
    }),
    ("the double well under parallel tempering", |seed| {
        well(seed, 4.0, |run| run.swaps(Swaps::Deo).iterations(500))
    }),
    ("the 8 × 8 lattice", |seed| lattice(seed, 8)),
    ("the Gaussian mixture, on a tuned ladder", |seed| mixture(seed, 3000)),
];

pub(super) const FAULTY: &[Kind] = &[
    ("a well whose barrier no rung crosses", |seed| well(seed, 200.0, |run| run)),
    ("the 2 × 2 lattice, where an ordered sweep has cycles", |seed| lattice(seed, 2)),
    ("the Gaussian mixture, for 30 iterations", |seed| mixture(seed, 30)),
];

fn sample(run: Experiment, seed: u64, engine: &dyn Engine) -> Samples {
    run.chains(16).seed(seed).run(engine).expect("the chains run")
}

/// The free energy at `beta`, and one observable's average.
fn judge(run: &Samples, beta: f64, free_energy: f64, (name, average): (&str, f64)) -> Vec<Outcome> {
    let reliable = run.doubts().is_empty();
    let found = [(run.free_energy(beta), free_energy), (run.average(name, beta), average)];
    let outcome = |(found, exact): (Result<_, _>, f64)| match found {
        Ok(ladderlift::reweighting::Estimate { value, error }) => {
            Outcome::new(value, error, exact, reliable)
        }
        Err(_) => Outcome { errors_off: f64::NAN, reliable: false },
    };
    found.map(outcome).into()
}

fn well(seed: u64, barrier: f64, adjust: fn(Experiment) -> Experiment) -> Vec<Outcome> {
    let well = DoubleWell::new(barrier, 1.0 / barrier.sqrt()).expect("both are positive");
    let run = adjust(Experiment::new([0.25, 0.4, 0.65, 1.0]).iterations(1500));
    let run = sample(run, seed, &*well.engine(usual()));
    judge(&run, 1.0, well.ln_z(0.25) - well.ln_z(1.0), ("x", 0.0))
}

fn lattice(seed: u64, side: usize) -> Vec<Outcome> {
    let lattice = Ising::new(side).expect("the side is valid");
    let run = Experiment::new(Ladder::evenly_spaced(0.2, 0.5, 6)).steps(4).iterations(1500);
    let exact = ("energy_density", lattice.energy_density(0.5));
    let run = sample(run, seed, &*lattice.engine(usual()));
    judge(&run, 0.5, lattice.ln_z(0.2) - lattice.ln_z(0.5), exact)
}

fn mixture(seed: u64, iterations: u64) -> Vec<Outcome> {
    let mixture = GaussianMixture::default();
    let run = Experiment::between(0.0, 1.0).steps(1).iterations(iterations);
    let run = sample(run, seed, &Scalar(mixture));
    judge(&run, 1.0, -mixture.ln_z(1.0), ("narrow", mixture.narrow_share(1.0)))
}
