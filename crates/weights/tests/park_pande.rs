//! Park–Pande weights against Kaufman's.

use ladderlift_models::Ising;
use ladderlift_sampling::{Outcome, Seed, Unattended};
use ladderlift_tempering::{InstructionSet, Ladder};
use ladderlift_weights::{ParkPande, Settings, WeightSearch};

fn search(side: usize, betas: &[f64], settings: Settings) -> ParkPande {
    let engine = &*Ising::new(side).unwrap().engine(InstructionSet::best());
    let mut search = ParkPande::new(engine, betas.to_vec(), settings, Seed::new(1)).unwrap();
    assert_eq!(search.run(engine, &Unattended).unwrap(), Outcome::Finished);
    search
}

#[test]
fn weights_lie_within_a_tenth_of_the_exact_ones_and_within_their_errors() {
    for (side, hottest, rungs) in [(12, 0.33, 32), (12, 0.33, 512), (25, 0.2, 32), (25, 0.2, 512)] {
        let (lattice, betas) =
            (Ising::new(side).unwrap(), Ladder::evenly_spaced(hottest, 0.5, rungs));
        let search = search(side, &betas, Settings::default());
        let last = search.rounds().last().unwrap();
        let gap =
            |k: usize| (last.weights[k] + lattice.ln_z(betas[k]) - lattice.ln_z(hottest)).abs();
        let largest = (0..rungs).map(gap).fold(0.0, f64::max);
        println!(
            "side {side}, K = {rungs}: {} rounds, largest gap {largest:.3}",
            search.rounds().len() - 1
        );
        assert!(search.converged());
        assert!(
            largest < 0.1 && largest < 4.0 * last.largest_error(),
            "side {side}, K = {rungs}: {largest}"
        );
    }
}

#[test]
fn a_search_that_runs_out_of_rounds_says_so() {
    let mut settings = Settings::default();
    (settings.pilot_steps, settings.iterations, settings.rounds) = (20, 5, 1);
    let search = search(25, &Ladder::evenly_spaced(0.2, 0.5, 32), settings);
    assert_eq!(search.rounds().len(), 2);
    assert!(!search.converged());
}
