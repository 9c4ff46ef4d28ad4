//! The reduced chain: relax at a fixed rung, then move the rung with a real kernel.

use std::sync::Arc;

use ladderlift_tempering::{
    Conditional, Direction, Generator, Kernel, Ladder, LadderError, Position, Scratch,
};
use nalgebra::{Matrix3, Vector3};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::memory::Memory;
use crate::quantiles::Quantiles;
use crate::relaxation::Relaxation;

/// Each level's π(k | U) is kept for its next visit, unless that would take more numbers than these.
const MOST_KEPT: usize = 1 << 22;

/// One iteration, as a run would record it.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) rung: usize,
    /// The energy before the steps, and after them.
    pub(crate) energies: [f64; 2],
    /// The kinetic energy after them, with mean 0 and variance 1.
    pub(crate) kinetic: f64,
}

pub struct Chain {
    quantiles: Arc<Quantiles>,
    ladder: Ladder,
    /// Each rung's relaxation, and the root of the covariance of its noise.
    rungs: Vec<(Relaxation, Matrix3<f64>)>,
}

impl Chain {
    pub fn new(quantiles: Arc<Quantiles>, memory: &Memory) -> Result<Self, LadderError> {
        let with_noise = |own: Relaxation| {
            let covariance = Matrix3::identity() - own.transition * own.transition;
            (own, covariance.cholesky().expect("every mode decays").l())
        };
        Ok(Self {
            ladder: Ladder::new(quantiles.betas.clone(), quantiles.weights.clone())?,
            rungs: memory.on(&quantiles.betas).into_iter().map(with_noise).collect(),
            quantiles,
        })
    }

    /// The rungs of so many `iterations`, for a chain from each of the `starts`.
    pub fn rungs(
        &self,
        kernel: &dyn Kernel,
        starts: &[usize],
        iterations: usize,
        seed: u64,
    ) -> Vec<Vec<usize>> {
        let mut all = Vec::new();
        self.run(kernel, starts, iterations, seed, |samples| {
            all.push(samples.iter().map(|sample| sample.rung).collect());
        });
        all
    }

    /// Shows `visit` one chain from each of the `starts`. Each begins in equilibrium on its rung.
    pub(crate) fn run(
        &self,
        kernel: &dyn Kernel,
        starts: &[usize],
        iterations: usize,
        seed: u64,
        mut visit: impl FnMut(&[Sample]),
    ) {
        let (quantiles, energies) = (&self.quantiles, &self.quantiles.energies);
        let kept = if energies.len() * self.rungs.len() <= MOST_KEPT { energies.len() } else { 0 };
        let mut scratches = Vec::from_iter((0..kept).map(|_| Scratch::default()));
        let mut given: Vec<Conditional<'_>> = (scratches.iter_mut().zip(energies))
            .map(|(scratch, &energy)| self.ladder.given(energy, scratch))
            .collect();
        let (mut rng, mut scratch) = (Generator::seed_from_u64(seed), Scratch::default());
        let normals = |rng: &mut Generator| Vector3::from_fn(|_, _| rng.sample(StandardNormal));
        let mut samples = Vec::with_capacity(iterations);
        for &rung in starts {
            let direction = if rng.random() { Direction::Up } else { Direction::Down };
            let (mut position, mut state) = (Position::new(rung, direction), normals(&mut rng));
            let mut before = energies[quantiles.place(rung, state.x).level];
            samples.clear();
            for _ in 0..iterations {
                let (rung, (relaxation, noise)) = (position.rung, &self.rungs[position.rung]);
                state = relaxation.transition * state + noise * normals(&mut rng);
                let place = quantiles.place(rung, state.x);
                let energy = energies[place.level];
                let fresh: f64 = rng.sample(StandardNormal);
                let kinetic = relaxation.kinetic.dot(&state) + relaxation.kinetic_noise() * fresh;
                samples.push(Sample { rung, energies: [before, energy], kinetic });
                before = energy;

                position = match given.get_mut(place.level) {
                    Some(target) => kernel.draw(target, position, &mut rng),
                    None => kernel.draw(
                        &mut self.ladder.given(energy, &mut scratch),
                        position,
                        &mut rng,
                    ),
                };
                if position.rung != rung {
                    state.x = quantiles.normal(position.rung, place);
                }
            }
            visit(&samples);
        }
    }
}
