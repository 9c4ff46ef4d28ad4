//! The reduced chain, whose energy has a fitted memory: its τ and C(t), from many short runs.

mod autoregression;
mod chain;
mod components;
mod sums;

use std::sync::Arc;

use ladderlift_tempering::{Kernel, LadderError};
use rayon::prelude::*;

use crate::density::normal;
use crate::density::quantiles::Quantiles;
use crate::reduced::chain::Chain;
use crate::reduced::components::Components;
use crate::reduced::sums::{BLOCKS_A_CHAIN, Curve, Sums};
use crate::{Fit, Time};

/// The fitted memory has so many independent runs, and each of its variations has one.
const RUNS: usize = 8;
/// A run has the second number of chains, or down to the first if a long memory makes each of them long.
const CHAINS_A_RUN: [usize; 2] = [64, 256];

/// A fitted memory on one ladder.
pub struct Reduced {
    /// The chain of the fitted memory, and then those of its variations.
    chains: Vec<Chain>,
    components: Components,
    block: usize,
    chains_a_run: usize,
    /// A variation's run is so many times smaller.
    pub(crate) saving: usize,
}

impl Reduced {
    /// The kinetic energy has the mean `freedom`/β, and the variance `freedom`/β².
    pub fn new(quantiles: Quantiles, fit: &Fit, freedom: Option<f64>) -> Result<Self, LadderError> {
        let (rungs, quantiles) = (quantiles.betas.len(), Arc::new(quantiles));
        let memories = [&fit.memory].into_iter().chain(&fit.variations);
        let chains = memories.map(|memory| Chain::new(quantiles.clone(), memory));
        // A block outlasts the memory, and a good part of a lifted chain's flight over the ladder.
        let flight = (rungs / 2).min(16).max(rungs / 12);
        let block = flight.max((2.0 * fit.memory.duration()) as usize).clamp(4, 256);
        let [fewest, most] = CHAINS_A_RUN;
        Ok(Self {
            chains: chains.collect::<Result<_, _>>()?,
            components: Components::new(&quantiles, freedom.unwrap_or(0.0)),
            block,
            saving: 1,
            chains_a_run: (most * flight.max(16) / block).clamp(fewest, most),
        })
    }

    /// The rungs over so many `iterations`, for a chain from each of the `starts`.
    pub fn walks(
        &self,
        kernel: &dyn Kernel,
        starts: &[usize],
        iterations: usize,
    ) -> Vec<Vec<usize>> {
        let mut all = Vec::new();
        self.chains[0].run(kernel, starts, iterations, 0, |samples| {
            all.push(samples.iter().map(|sample| sample.rung).collect());
        });
        all
    }

    /// The times of β, the energy and the total energy. The errors hold the uncertainty of the
    /// memory, and the chain's own noise.
    pub fn times(&self, kernel: &dyn Kernel) -> [Time; 3] {
        let run =
            |index: usize| self.run(&self.chains[(index + 1).saturating_sub(RUNS)], kernel, index);
        let runs: Vec<Sums> = (0..RUNS + self.chains.len() - 1).into_par_iter().map(run).collect();
        let pooled = runs[1..RUNS].iter().fold(runs[0].clone(), Sums::merged);
        let tau_of_beta = pooled.tau_of_beta();
        let (central, others) = (
            pooled.curves(tau_of_beta),
            Vec::from_iter(runs.iter().map(|own| own.curves(tau_of_beta))),
        );
        std::array::from_fn(|observable| {
            let error_of = |of: &dyn Fn(&Curve) -> f64| {
                error(
                    &Vec::from_iter(others.iter().map(|curves| of(&curves[observable]))),
                    self.saving,
                )
            };
            let point = |(index, &(lag, value)): (usize, &(u64, f64))| {
                (
                    lag,
                    value,
                    error_of(&|other| other.points.get(index).map_or(f64::NAN, |own| own.1)),
                )
            };
            let Curve { tau, points } = &central[observable];
            Time {
                tau: *tau,
                error: tau * error_of(&|other| libm::log(other.tau)),
                correlation: points.iter().enumerate().map(point).collect(),
                ..Time::default()
            }
        })
    }

    /// τ of β to about 5%, without its error.
    pub(crate) fn rough_tau_of_beta(&self, kernel: &dyn Kernel) -> f64 {
        let run = |index| self.run(&self.chains[0], kernel, index);
        let (one, other) = rayon::join(|| run(2), || run(5));
        one.merged(&other).tau_of_beta()
    }

    /// The chains start on evenly spread rungs, so that all rungs count alike however short they are.
    fn run(&self, chain: &Chain, kernel: &dyn Kernel, index: usize) -> Sums {
        let rungs = self.components.rungs();
        let least = if index < RUNS { self.chains_a_run } else { self.chains_a_run / self.saving };
        let count = least.next_multiple_of(rungs.min(least));
        let start = |chain| (RUNS * chain + index % RUNS) * rungs / (RUNS * count);
        let (starts, mut sums) = (Vec::from_iter((0..count).map(start)), Sums::new(self.block));
        let iterations = self.block * BLOCKS_A_CHAIN;
        chain.run(kernel, &starts, iterations, index as u64, |own| sums.add(&self.components, own));
        sums
    }
}

/// The first `RUNS` of the `values` differ by chance alone, and the rest by their memory too.
///
/// The rest stand at even steps of probability, so their slope against the normal quantiles is the
/// memory's standard error.
fn error(values: &[f64], saving: usize) -> f64 {
    let (alike, varied) = values.split_at(RUNS);
    let mean = alike.iter().sum::<f64>() / RUNS as f64;
    let chance = alike.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (RUNS - 1) as f64;
    let steps =
        (0..varied.len()).map(|step| normal::quantile((step as f64 + 0.5) / varied.len() as f64));
    let squares: f64 = steps.clone().map(|step| step * step).sum();
    let slope = steps.zip(varied).map(|(step, value)| step * value).sum::<f64>() / squares;
    let memory =
        if varied.is_empty() { 0.0 } else { slope * slope - saving as f64 * chance / squares };
    (chance / RUNS as f64 + memory.max(0.0)).sqrt()
}
