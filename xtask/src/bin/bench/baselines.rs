//! Plain scalar loops, as one would write them first, with the same generator as ours.
//!
//! They walk down the ladder rung by rung, and pay for neither rung moves nor measurement.

use std::hint::black_box;

use ladderlift::tempering::{Generator, Ladder};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// Sequential Metropolis with a look-up table. Returns the number of spin updates.
pub(super) fn ising(side: usize, ladder: Ladder, sweeps: u64) -> f64 {
    let mut rng = Generator::seed_from_u64(0);
    let mut spins = vec![1i8; side * side];
    let (before, after): (Vec<usize>, Vec<usize>) =
        (0..side).map(|i| ((i + side - 1) % side, (i + 1) % side)).unzip();
    let sweeps = sweeps.max(625_000 / (side * side) as u64);
    for beta in ladder.betas().iter().rev() {
        let acceptance = [1.0, (-4.0 * beta).exp(), (-8.0 * beta).exp()];
        for _ in 0..sweeps {
            for row in 0..side {
                for column in 0..side {
                    let field = spins[before[row] * side + column]
                        + spins[after[row] * side + column]
                        + spins[row * side + before[column]]
                        + spins[row * side + after[column]];
                    let spin = &mut spins[row * side + column];
                    let aligned = *spin * field;
                    if aligned <= 0 || rng.random::<f64>() < acceptance[aligned as usize / 2] {
                        *spin = -*spin;
                    }
                }
            }
        }
        black_box(&spins);
    }
    (ladder.rungs() * side * side) as f64 * sweeps as f64
}

/// Metropolis with ziggurat normal deviates. Returns the number of steps.
pub(super) fn well(ladder: Ladder, steps: u64) -> f64 {
    const PASSES: usize = 5000;
    let mut rng = Generator::seed_from_u64(0);
    let (mut x, mut energy) = (-1.0f64, 0.0);
    for beta in ladder.betas().iter().cycle().take(PASSES * ladder.rungs()) {
        for _ in 0..steps {
            let proposal = x + 0.05 * rng.sample::<f64, _>(StandardNormal);
            let proposed = 10.0 * (proposal * proposal - 1.0).powi(2);
            if proposed <= energy || rng.random::<f64>() < (-beta * (proposed - energy)).exp() {
                (x, energy) = (proposal, proposed);
            }
        }
        black_box(x);
    }
    (PASSES * ladder.rungs()) as f64 * steps as f64
}
