//! Weights learned on the fly, against Kaufman's.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladderlift_models::Ising;
use ladderlift_sampling::{Control, Outcome, Seed, Unattended};
use ladderlift_tempering::{InstructionSet, Ladder};
use ladderlift_weights::{OnTheFly, Round, Scheme, Settings, WeightSearch};

const SCHEMES: [Scheme; 2] = [Scheme::Sams, Scheme::WangLandau];

/// From a pilot of one sweep, so that there is much to learn.
fn learn(scheme: Scheme, rungs: usize, rounds: usize, control: &dyn Control) -> OnTheFly {
    let engine = &*Ising::new(12).unwrap().engine(InstructionSet::best());
    let mut settings = Settings::default();
    (settings.pilot_steps, settings.steps, settings.rounds) = (1, 2, rounds);
    let betas = Ladder::evenly_spaced(0.2, 0.5, rungs);
    let mut search = OnTheFly::new(engine, betas, scheme, settings, Seed::new(1)).unwrap();
    while search.run(engine, control).unwrap() == Outcome::Stopped {}
    search
}

fn largest_gap(round: &Round) -> f64 {
    let lattice = Ising::new(12).unwrap();
    let betas = Ladder::evenly_spaced(0.2, 0.5, round.weights.len());
    let gap = |(weight, beta): (&f64, f64)| (weight + lattice.ln_z(beta) - lattice.ln_z(0.2)).abs();
    round.weights.iter().zip(betas).map(gap).fold(0.0, f64::max)
}

#[test]
fn each_scheme_takes_a_bad_guess_to_the_exact_weights() {
    for (scheme, rungs) in SCHEMES.into_iter().flat_map(|scheme| [(scheme, 8), (scheme, 64)]) {
        let search = learn(scheme, rungs, 8, &Unattended);
        let [first, .., last] = search.rounds() else { panic!("there was no round") };
        let (gap, error, rounds) = (largest_gap(last), last.largest_error(), search.rounds().len());
        println!(
            "{scheme:?}, K = {rungs}: {:.1} to {gap:.3} ± {error:.3} in {rounds}",
            largest_gap(first)
        );
        assert!(largest_gap(first) > 1.0 && search.converged(), "{scheme:?}, K = {rungs}");
        assert!(gap < 4.0 * error, "{scheme:?}, K = {rungs}: {gap} ± {error}");
    }
}

struct StopsOften(AtomicU64);

impl Control for StopsOften {
    fn should_stop(&self) -> bool {
        self.0.fetch_add(1, Relaxed) % 97 == 96
    }
}

#[test]
fn interruptions_change_nothing_and_one_round_does_not_converge() {
    for scheme in SCHEMES {
        let whole = learn(scheme, 16, 1, &Unattended);
        let broken = learn(scheme, 16, 1, &StopsOften(AtomicU64::new(0)));
        assert!(whole.rounds() == broken.rounds() && whole.samples().eq(broken.samples()));
        assert!(!whole.converged() && whole.samples().count() > 0);
    }
}
