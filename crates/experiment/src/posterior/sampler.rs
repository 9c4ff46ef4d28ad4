//! From draws of the prior to draws of the posterior.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use ladderlift_autocorrelation::{Time, integrated_time};
use ladderlift_sampling::Seed;
use ladderlift_tempering::{Fault, Ladder, Swaps};
use ladderlift_weights::TuningRound;

use super::densities::{Densities, checked};
use super::proposals::Proposals;
use super::walkers::Walkers;
use crate::error::ExperimentError;
use crate::experiment::Experiment;

/// So many chains measure the share of the prior that the likelihood allows.
const PRIOR_CHAINS: usize = 128;
/// A replica should make so many, for which the run is drawn out by at most the second number.
const ROUND_TRIPS: f64 = 6.0;
const MOST_THINNING: usize = 8;

/// How long to sample a posterior.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Sampler {
    draws: u64,
    chains: usize,
    steps: Option<u64>,
    seed: u64,
}

/// What a [`Sampler`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Posterior {
    /// Each chain's draws, one after another.
    pub draws: Vec<Vec<f64>>,
    /// ln of the likelihood's mean under the prior.
    pub log_evidence: f64,
    /// Its standard error.
    pub log_evidence_error: f64,
    /// τ of each coordinate, in draws; NaN where it has none.
    pub times: Vec<f64>,
    /// The tuned rungs and their weights.
    pub ladder: Ladder,
    /// Reasons to distrust the draws and the evidence; empty if there are none.
    pub doubts: Vec<String>,
}

impl Default for Sampler {
    fn default() -> Self {
        Self { draws: 2000, chains: 16, steps: None, seed: 0 }
    }
}

fn fault(fault: Fault) -> ExperimentError {
    ladderlift_sampling::Error::from(fault).into()
}

fn time_of(series: &[Vec<f64>]) -> Result<Time, ladderlift_autocorrelation::Error> {
    integrated_time(&Vec::from_iter(series.iter().map(Vec::as_slice)))
}

impl Sampler {
    /// 16 chains of 2000 draws, with the seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The draws of each chain. They lie further apart if replicas cross the ladder slowly.
    pub fn draws(self, draws: u64) -> Self {
        Self { draws, ..self }
    }

    /// Independent ensembles, each of which gives one chain; fewer than 16 are taken as 16.
    pub fn chains(self, chains: usize) -> Self {
        Self { chains, ..self }
    }

    /// Steps between two swaps. By default there is one for each dimension, and at least five.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps.max(1)), ..self }
    }

    /// The same seed gives the same draws.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Samples the posterior of these `densities`. `start` has some draws from the prior.
    pub fn run(
        self,
        densities: &dyn Densities,
        start: &[Vec<f64>],
    ) -> Result<Posterior, ExperimentError> {
        let engine = engine(densities, start).map_err(fault)?;
        let (dimensions, steps) =
            (engine.dimensions, self.steps.unwrap_or(engine.dimensions.max(5) as u64));
        let experiment = Experiment::between(0.0, 1.0).swaps(Swaps::Deo).steps(steps);
        let experiment = experiment.chains(self.chains).seed(self.seed);
        let prepared = experiment.prepare(&engine)?;
        engine.proposals().is_frozen = true;
        let thinning = prepared.2.last().map_or(1, |round| self.thinning(round));
        let iterations = self.draws.saturating_mul(thinning as u64);
        // The thinning has made the run long against a round trip, and so its tenth too.
        let experiment = experiment.iterations(iterations).burn_in(iterations / 10);
        let (samples, all) = experiment.sample(&engine, prepared, 0)?;
        let thinned = |chain: Vec<f64>| {
            Vec::from_iter(chain.chunks(dimensions).step_by(thinning).flatten().copied())
        };
        let draws = Vec::from_iter(all.into_iter().map(thinned));

        let (free_energy, mut doubts) = (samples.free_energy(1.0)?, samples.doubts());
        let (mut log_evidence, mut log_evidence_error) = (-free_energy.value, free_energy.error);
        if engine.met_forbidden.load(Relaxed)
            && let Ok(share) = time_of(&self.allowed(&engine, steps).map_err(fault)?)
        {
            log_evidence += libm::log(share.mean);
            log_evidence_error = libm::hypot(log_evidence_error, share.mean_error / share.mean);
            doubts.extend(share.doubt.map(|doubt| {
                format!("the share of the prior that the likelihood allows: {doubt}")
            }));
        }
        let mut times = Vec::new();
        for axis in 0..dimensions {
            let along =
                |chain: &Vec<f64>| chain[axis..].iter().step_by(dimensions).copied().collect();
            let time = time_of(&Vec::from_iter(draws.iter().map(along)));
            let doubt = time.as_ref().map_or_else(
                |error| Some(error.to_string()),
                |own| own.doubt.map(|doubt| doubt.to_string()),
            );
            doubts.extend(doubt.map(|doubt| format!("coordinate {axis}: {doubt}")));
            times.push(time.map_or(f64::NAN, |own| own.tau));
        }
        Ok(Posterior {
            draws,
            log_evidence,
            log_evidence_error,
            times,
            ladder: samples.ladder,
            doubts,
        })
    }

    /// The iterations between two draws, so that the run is long enough at the pace of the tuning's last `round`.
    fn thinning(self, round: &TuningRound) -> usize {
        let expected = round.round_trips * self.draws as f64 / round.iterations as f64;
        ((ROUND_TRIPS / expected).ceil() as usize).clamp(1, MOST_THINNING)
    }

    /// For chains that walk the whole prior: 1 wherever the likelihood allows their point, and else 0.
    fn allowed(self, engine: &Walkers<'_>, steps: u64) -> Result<Vec<Vec<f64>>, Fault> {
        let generator = |chain| Seed::new(self.seed).child(&format!("prior {chain}")).generator();
        let mut walking = engine.walking((0..PRIOR_CHAINS).map(generator).collect());
        let (mut series, betas) = (vec![Vec::new(); PRIOR_CHAINS], [0.0; PRIOR_CHAINS]);
        walking.walk(&betas, steps * self.draws / 5, |_, own| own.prior)?;
        for _ in 0..self.draws {
            walking.walk(&betas, steps, |_, own| own.prior)?;
            series
                .iter_mut()
                .zip(walking.densities())
                .for_each(|(series, own)| series.push(f64::from(own.likelihood.is_finite())));
        }
        Ok(series)
    }
}

fn engine<'a>(densities: &'a dyn Densities, start: &[Vec<f64>]) -> Result<Walkers<'a>, Fault> {
    let (dimensions, points) = (start.first().map_or(0, Vec::len), start.concat());
    if dimensions == 0 || start.iter().any(|point| point.len() != dimensions) {
        return Err(Fault::new("the start needs points that have equally many coordinates"));
    }
    let found = checked(densities, dimensions, &points, &points)?;
    if let Some(row) = found.iter().position(|own| own.prior.is_infinite()) {
        return Err(Fault::new(format!(
            "the prior forbids row {row} of the start, which must be a draw from it"
        )));
    }
    let allowed = Vec::from_iter(
        start.iter().zip(found).filter(|own| own.1.likelihood.is_finite()).map(|own| own.0),
    );
    if let Some(axis) =
        (0..dimensions).find(|&axis| allowed.iter().all(|point| point[axis] == allowed[0][axis]))
    {
        return Err(Fault::new(format!(
            "the start needs points with a finite likelihood that differ in coordinate {axis}; give more draws from the prior"
        )));
    }
    let met_forbidden = AtomicBool::new(allowed.len() < start.len());
    Ok(Walkers {
        densities,
        dimensions,
        proposals: Mutex::new(Proposals::new(&allowed)),
        met_forbidden,
    })
}
