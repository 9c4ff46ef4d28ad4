//! What a search knows of its future: gaps in its ladder, and the steps left.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ladderlift_models::{DoubleWell, Ising};
use ladderlift_sampling::{Control, Seed, Unattended};
use ladderlift_tempering::{Engine, InstructionSet, Ladder};
use ladderlift_weights::{OnTheFly, ParkPande, Scheme, Settings, WeightSearch};

/// The rungs of each gap, and whether it is hopeless.
fn gaps(engine: &dyn Engine, betas: Vec<f64>, chains: usize) -> Vec<([usize; 2], bool)> {
    let mut settings = Settings::default();
    (settings.chains, settings.steps, settings.pilot_steps, settings.rounds) = (chains, 4, 800, 0);
    let mut search = ParkPande::new(engine, betas, settings, Seed::new(1)).unwrap();
    let _finished = search.run(engine, &Unattended).unwrap();
    search.gaps().iter().map(|gap| (gap.rungs, gap.is_hopeless)).collect()
}

#[test]
fn the_pilot_finds_the_gaps_and_no_others() {
    let lattice = &*Ising::new(40).unwrap().engine(InstructionSet::best());
    // Here σ is about 60, so Δβ·σ is 1, 8 and 1.
    assert_eq!(gaps(lattice, vec![0.05, 0.07, 0.205, 0.22], 16), [([1, 2], false)]);
    assert_eq!(gaps(lattice, vec![0.05, 0.07, 0.35], 16), [([1, 2], true)]);
    // Only the two ends have a chain.
    assert_eq!(gaps(lattice, Ladder::evenly_spaced(0.1, 2.0, 4), 2), [([0, 3], true)]);
    assert_eq!(gaps(lattice, Ladder::evenly_spaced(0.1, 0.5, 32), 2), []);
    // The means are far apart, but the hot rung's energies reach down to the cold one's.
    let well = &*DoubleWell::new(2.0, 0.5).unwrap().engine(InstructionSet::best());
    assert_eq!(gaps(well, vec![0.01, 10.0], 16), []);
}

#[derive(Default)]
struct Counting(AtomicU64);

impl Control for Counting {
    fn advanced(&self, steps: u64) {
        self.0.fetch_add(steps, Relaxed);
    }
}

#[test]
fn a_search_that_never_converges_takes_the_most_steps_that_it_foresaw() {
    let engine = &*Ising::new(4).unwrap().engine(InstructionSet::best());
    let mut settings = Settings::default();
    (settings.iterations, settings.rounds, settings.tolerance) = (10, 8, 1e-9);
    (settings.steps, settings.pilot_steps) = (2, 100);
    let (betas, seed) = (vec![0.2, 0.3], Seed::new(1));
    macro_rules! check {
        ($search:expr) => {
            let (mut search, count) = ($search.unwrap(), Counting::default());
            let (least, most) = search.steps_left().into_inner();
            for _pilot_and_first_round in 0..2 {
                let _finished = search.run_round(engine, &count).unwrap();
            }
            assert_eq!(count.0.load(Relaxed) as f64, least);
            assert_eq!(*search.steps_left().end(), most - least);
            let _finished = search.run(engine, &count).unwrap();
            assert_eq!((count.0.load(Relaxed) as f64, search.steps_left()), (most, 0.0..=0.0));
        };
    }
    check!(ParkPande::new(engine, betas.clone(), settings.clone(), seed));
    check!(OnTheFly::new(engine, betas, Scheme::Sams, settings, seed));
}
