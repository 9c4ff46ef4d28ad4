//! τ and C(t) of the reduced chain, with errors.

use std::sync::Arc;

use ladderlift_tempering::{Kernel, LadderError};
use rayon::prelude::*;

use crate::autoregression::{ORDER, Products};
use crate::chain::{Chain, Sample};
use crate::fit::Fit;
use crate::quantiles::Quantiles;

/// β, the energy, and the total energy.
const OBSERVABLES: usize = 3;
/// So many cosines of the rung stand beside them in the autoregression, for the slow modes.
const COSINES: usize = 7;
const COMPONENTS: usize = OBSERVABLES + COSINES;
/// The fitted memory has so many independent runs, and each of its variations has one.
const RUNS: usize = 8;
const CHAINS_A_RUN: usize = 256;
const BLOCKS_A_CHAIN: usize = 6 * ORDER;
/// C(t) is given up to so many τ, and at lags in about this ratio.
const TAUS_DRAWN: f64 = 3.0;
const LAG_RATIO: f64 = 1.25;

/// What the reduced chain gives for one observable.
#[derive(Clone)]
pub struct Estimate {
    pub tau: f64,
    /// It holds the uncertainty of the memory, and the chain's own noise.
    pub error: f64,
    /// Each lag, with C(t) and its error.
    pub correlation: Vec<(u64, f64, f64)>,
}

pub struct Times {
    pub beta: Estimate,
    pub energy: Estimate,
    pub total_energy: Estimate,
}

/// A fitted memory on one ladder.
pub struct Reduced {
    /// The chain of the fitted memory, and then those of its variations.
    chains: Vec<Chain>,
    rungs: Vec<Rung>,
    /// The autoregression is of means over so many iterations.
    block: usize,
}

/// Each component on one rung is `constant + energy·U + kinetic·y`, with mean 0 over the ladder.
struct Rung {
    constant: [f64; COMPONENTS],
    energy: [f64; OBSERVABLES],
    kinetic: f64,
}

impl Rung {
    fn observe(&self, energy: f64, kinetic: f64) -> [f64; OBSERVABLES] {
        let [beta, potential, total] =
            std::array::from_fn(|i| self.constant[i] + self.energy[i] * energy);
        [beta, potential, total + self.kinetic * kinetic]
    }
}

/// The sums of one or more runs.
#[derive(Clone)]
struct Sums {
    products: Products,
    /// The sums of squares, and their number.
    squares: ([f64; OBSERVABLES], f64),
    /// The same for the change over each of the short lags.
    steps: Vec<([f64; OBSERVABLES], f64)>,
}

fn add_squares(sums: &mut ([f64; OBSERVABLES], f64), values: [f64; OBSERVABLES]) {
    sums.0.iter_mut().zip(values).for_each(|(sum, value)| *sum += value * value);
    sums.1 += 1.0;
}

impl Sums {
    fn merged(mut self, other: &Self) -> Self {
        self.products.merge(&other.products);
        let own = [&mut self.squares].into_iter().chain(&mut self.steps);
        for (sums, more) in own.zip([&other.squares].into_iter().chain(&other.steps)) {
            *sums = (std::array::from_fn(|i| sums.0[i] + more.0[i]), sums.1 + more.1);
        }
        self
    }
}

/// 0, 1, 2, … in steps that grow with the lag.
fn growing() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(0), |&lag| Some((lag + 1).max((lag as f64 * LAG_RATIO) as usize)))
}

impl Reduced {
    /// The kinetic energy has the mean `freedom`/β, and the variance `freedom`/β².
    pub fn new(quantiles: Quantiles, fit: &Fit, freedom: Option<f64>) -> Result<Self, LadderError> {
        let quantiles = Arc::new(quantiles);
        let memories = [&fit.memory].into_iter().chain(&fit.variations);
        let chains = memories.map(|memory| Chain::new(quantiles.clone(), memory));
        // A block outlasts the memory, and a lifted chain's flight over a sixteenth of the ladder.
        let block = (2.0 * fit.memory.duration()) as usize;
        let block = block.max(quantiles.betas.len() / 16).clamp(4, 256);
        Ok(Self {
            chains: chains.collect::<Result<_, _>>()?,
            rungs: rungs(&quantiles, freedom),
            block,
        })
    }

    pub fn times(&self, kernel: &dyn Kernel) -> Times {
        let run = |index: usize| {
            self.run(&self.chains[(index + 1).saturating_sub(RUNS)], kernel, index as u64)
        };
        let runs: Vec<Sums> = (0..RUNS + self.chains.len() - 1).into_par_iter().map(run).collect();
        let pooled = runs[1..RUNS].iter().fold(runs[0].clone(), Sums::merged);
        let [beta, energy, total_energy] = std::array::from_fn(|observable| {
            let central = self.curve(&pooled, observable, None);
            let others = runs.iter().map(|run| self.curve(run, observable, Some(central.0)));
            let others = Vec::from_iter(others);
            let error_of =
                |of: &dyn Fn(&Curve) -> f64| error(&Vec::from_iter(others.iter().map(of)));
            let point = |(index, &(lag, value)): (usize, &(u64, f64))| {
                (lag, value, error_of(&|other| other.1.get(index).map_or(f64::NAN, |own| own.1)))
            };
            Estimate {
                tau: central.0,
                error: central.0 * error_of(&|other| libm::log(other.0)),
                correlation: central.1.iter().enumerate().map(point).collect(),
            }
        });
        Times { beta, energy, total_energy }
    }

    /// τ of β to about 3%, without its error.
    pub fn rough_tau_of_beta(&self, kernel: &dyn Kernel) -> f64 {
        let run = |seed| self.run(&self.chains[0], kernel, seed);
        let (one, other) = rayon::join(|| run(2), || run(5));
        self.curve(&one.merged(&other), 0, Some(0.0)).0
    }

    fn short_lags(&self) -> impl Iterator<Item = usize> {
        let longest = self.block * BLOCKS_A_CHAIN / 2;
        growing().take_while(move |&lag| lag < longest)
    }

    /// The chains start on evenly spread rungs, so that all rungs count alike however short they are.
    fn run(&self, chain: &Chain, kernel: &dyn Kernel, seed: u64) -> Sums {
        let count = CHAINS_A_RUN.next_multiple_of(self.rungs.len().min(CHAINS_A_RUN));
        let offset = (seed as usize % RUNS) as f64 / RUNS as f64 + 0.5 / RUNS as f64;
        let start =
            |index| ((index as f64 + offset) / count as f64 * self.rungs.len() as f64) as usize;
        let (starts, lags) =
            (Vec::from_iter((0..count).map(start)), Vec::from_iter(self.short_lags()));
        let nothing = ([0.0; OBSERVABLES], 0.0);
        let mut sums = Sums {
            products: Products::new(COMPONENTS),
            squares: nothing,
            steps: vec![nothing; lags.len()],
        };
        chain.run(kernel, &starts, self.block * BLOCKS_A_CHAIN, seed, |samples| {
            let means = samples.chunks(self.block).flat_map(|block| self.mean(block));
            sums.products.add(&Vec::from_iter(means));
            let observe = |own: &Sample| self.rungs[own.rung].observe(own.energies[1], own.kinetic);
            let series = Vec::from_iter(samples.iter().map(observe));
            series.iter().for_each(|&values| add_squares(&mut sums.squares, values));
            for (steps, &lag) in sums.steps.iter_mut().zip(&lags) {
                for (from, to) in series.iter().zip(&series[lag..]).step_by(self.block) {
                    add_squares(steps, std::array::from_fn(|i| to[i] - from[i]));
                }
            }
        });
        sums
    }

    /// The energy halfway through each iteration has the same long sums, and looks the same in reverse.
    fn mean(&self, block: &[Sample]) -> [f64; COMPONENTS] {
        let mut sums = [0.0; COMPONENTS];
        for &Sample { rung, energies: [before, after], kinetic } in block {
            let mut values = self.rungs[rung].constant;
            values[..OBSERVABLES]
                .copy_from_slice(&self.rungs[rung].observe(0.5 * (before + after), kinetic));
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        sums.map(|sum| sum / block.len() as f64)
    }

    /// C(t) goes as far as suits the time `reach`, or else its own τ.
    fn curve(&self, sums: &Sums, observable: usize, reach: Option<f64>) -> Curve {
        let variance = sums.squares.0[observable] / sums.squares.1;
        let Some(fitted) = sums.products.fit() else { return (f64::NAN, Vec::new()) };
        let long_run = fitted.asymptotic_variance(observable).unwrap_or(f64::NAN);
        let tau = self.block as f64 * long_run / variance;
        let counted = self.short_lags().zip(&sums.steps);
        let counted =
            counted.map(|(lag, steps)| (lag, 1.0 - 0.5 * steps.0[observable] / steps.1 / variance));
        let mut points = Vec::from_iter(counted.map(|(lag, value)| (lag as u64, value)));
        let last = (TAUS_DRAWN * reach.unwrap_or(tau) / self.block as f64).min(2e4) as usize;
        let extended = Vec::from_iter(fitted.autocovariances(observable).take(last));
        for blocks in
            growing().skip_while(|&lag| 2 * lag < BLOCKS_A_CHAIN).take_while(|&lag| lag < last)
        {
            points.push(((blocks * self.block) as u64, extended[blocks] / variance));
        }
        (tau, points)
    }
}

/// τ, and C(t) at each lag.
type Curve = (f64, Vec<(u64, f64)>);

/// The first `RUNS` of the `values` differ by chance alone, and the rest by their memory too.
fn error(values: &[f64]) -> f64 {
    let (alike, varied) = values.split_at(RUNS);
    let mean = alike.iter().sum::<f64>() / RUNS as f64;
    let squares = |values: &[f64]| values.iter().map(|value| (value - mean).powi(2)).sum::<f64>();
    let chance = squares(alike) / (RUNS - 1) as f64;
    let memory = squares(varied) / varied.len().max(1) as f64 - chance;
    (chance / RUNS as f64 + memory.max(0.0)).sqrt()
}

/// Each observable is scaled by about its standard deviation over the ladder.
fn rungs(quantiles: &Quantiles, freedom: Option<f64>) -> Vec<Rung> {
    let (betas, count) = (&quantiles.betas, quantiles.betas.len());
    let kinetic = |rung: usize| {
        freedom.map_or((0.0, 0.0), |own| (own / betas[rung], own.sqrt() / betas[rung]))
    };
    // Each observable's mean and variance on a rung.
    let moments = |rung: usize| {
        let ((mean, variance), (kinetic, spread)) = (quantiles.moments[rung], kinetic(rung));
        [(betas[rung], 0.0), (mean, variance), (mean + kinetic, variance + spread * spread)]
    };
    let average = |of: &dyn Fn(usize) -> f64| (0..count).map(of).sum::<f64>() / count as f64;
    let centres: [f64; OBSERVABLES] = std::array::from_fn(|i| average(&|rung| moments(rung)[i].0));
    let scales: [f64; OBSERVABLES] = std::array::from_fn(|i| {
        let variance =
            average(&|rung| (moments(rung)[i].0 - centres[i]).powi(2) + moments(rung)[i].1);
        if variance > 0.0 { variance.sqrt().recip() } else { 0.0 }
    });
    let rung = |rung: usize| {
        let (kinetic, spread) = kinetic(rung);
        let constant = |index: usize| match index.checked_sub(OBSERVABLES) {
            None => ([betas[rung], 0.0, kinetic][index] - centres[index]) * scales[index],
            Some(order) if order + 1 >= count => 0.0,
            Some(order) => libm::cos(
                std::f64::consts::PI * (order + 1) as f64 * (rung as f64 + 0.5) / count as f64,
            ),
        };
        Rung {
            constant: std::array::from_fn(constant),
            energy: [0.0, scales[1], scales[2]],
            kinetic: spread * scales[2],
        }
    };
    (0..count).map(rung).collect()
}
