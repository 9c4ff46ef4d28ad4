//! The reduced chain: relax at a fixed rung, then move the rung with a real kernel.

use std::sync::Arc;

use ladderlift_tempering::{
    Conditional, Direction, Generator, Kernel, Ladder, LadderError, Position, Scratch,
};
use nalgebra::{Matrix3, Vector3};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use crate::density::quantiles::Quantiles;
use crate::memory::Memory;
use crate::memory::relaxation::Relaxation;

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

pub(crate) struct Chain {
    quantiles: Arc<Quantiles>,
    ladder: Ladder,
    /// Each rung's relaxation, and the root of the covariance of its noise.
    rungs: Vec<(Relaxation, Matrix3<f64>)>,
}

impl Chain {
    pub(crate) fn new(quantiles: Arc<Quantiles>, memory: &Memory) -> Result<Self, LadderError> {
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

#[cfg(test)]
mod tests {
    use ladderlift_tempering::kernels::{Delta, Family};
    use nalgebra::DVector;

    use super::*;

    /// A kernel that takes every other rung for half as likely as it is.
    struct Wrong(Box<dyn Kernel>);

    impl Kernel for Wrong {
        fn moves(&self, target: &mut Conditional<'_>, from: Position) -> Vec<f64> {
            let log = |rung: usize| target.log_probability(rung) - 0.7 * (rung % 2) as f64;
            let logs = Vec::from_iter((0..target.rungs()).map(log));
            self.0.moves(&mut Conditional::from_logs(&logs, &mut Scratch::default()), from)
        }
    }

    /// How many errors a rung's share, or its mean energy, lies from the exact one at most.
    ///
    /// The system is 12 free spins, whose few levels have very uneven shares. The memory is long on
    /// the cold rungs and short on the hot ones, and every chain starts on the hottest.
    fn largest_deviation(kernel: &dyn Kernel) -> f64 {
        let (betas, chains, iterations) = ([0.0, 0.5, 1.0, 2.0, 3.0], 200, 3000);
        let level = |up: f64| (up, -libm::lgamma(up + 1.0) - libm::lgamma(13.0 - up));
        let levels = Vec::from_iter((0..=12).map(f64::from).map(level));
        let values = DVector::from_vec(vec![-1.0, 0.5, 0.3, 1.0, 1.0, 2.0, 2.0, 0.5]);
        let memory = Memory { knots: vec![0.0, 3.0], values };
        let chain = Chain::new(Arc::new(Quantiles::new(&levels, &betas)), &memory).unwrap();
        let mut excesses = vec![Vec::new(); 2 * betas.len()];
        chain.run(kernel, &vec![0; chains], iterations, 1, |samples| {
            let kept = &samples[iterations / 4..];
            for (rung, beta) in betas.iter().enumerate() {
                let own = kept.iter().filter(|sample| sample.rung == rung);
                let exact = 12.0 / (1.0 + libm::exp(*beta));
                excesses[2 * rung].push(own.clone().count() as f64 / kept.len() as f64 - 0.2);
                excesses[2 * rung + 1].push(own.map(|sample| sample.energies[1] - exact).sum());
            }
        });
        let errors = |values: &Vec<f64>| {
            let values = DVector::from_column_slice(values);
            values.mean().abs() / (values.variance() / chains as f64).sqrt()
        };
        excesses.iter().map(errors).fold(0.0, f64::max)
    }

    #[test]
    fn rungs_and_energies_have_their_exact_law_whatever_the_memory() {
        let kernel = |name| Family::named(name).unwrap().kernel(Delta::ONE);
        for name in ["mh", "imh", "imgs"] {
            assert!(largest_deviation(&*kernel(name)) < 4.0, "{name}");
        }
        assert!(largest_deviation(&Wrong(kernel("imgs"))) > 10.0);
    }
}
