//! A few chains that share one set of moving weights.

use ladderlift_sampling::{Measurement, Observer, ObserverError};
use ladderlift_tempering::{Ladder, Scratch};
use serde::{Deserialize, Serialize};

use crate::Scheme;
use crate::gain::Gain;

/// A sample taken while the weights still moved. It is not from a stationary chain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct AdaptingSample {
    pub chain: usize,
    /// Iterations count from 1, through all rounds.
    pub iteration: u64,
    /// The rung at which the steps ran.
    pub rung: usize,
    /// The energy after them.
    pub energy: f64,
    /// What a visit then took off a rung's weight.
    pub gain: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Team {
    pub(crate) weights: Vec<f64>,
    pub(crate) gain: Gain,
    /// π(k | σ), summed over the round under way.
    pub(crate) occupancy: Vec<f64>,
    /// Some samples of the team's first chain.
    pub(crate) samples: Vec<AdaptingSample>,
    iterations: u64,
}

impl Team {
    pub(crate) fn new(scheme: Scheme, weights: Vec<f64>) -> Self {
        let (gain, occupancy) = (Gain::new(scheme, weights.len()), vec![0.0; weights.len()]);
        Self { weights, gain, occupancy, samples: Vec::new(), iterations: 0 }
    }
}

/// A team at work.
pub(crate) struct Learning<'a> {
    pub(crate) team: &'a mut Team,
    /// This ladder has the team's weights.
    pub(crate) ladder: Ladder,
    pub(crate) record_every: u64,
    pub(crate) scratch: Scratch,
}

impl Observer for Learning<'_> {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        let Team { weights, gain, occupancy, samples, iterations } = self.team;
        let size = gain.size();
        *iterations += 1;
        for (index, (at, values)) in measurement.chains().enumerate() {
            let (rung, energy) = (at.rung, values[0]);
            let mut target = self.ladder.given_terms(measurement.path, values, &mut self.scratch);
            for (k, p) in target.probabilities().enumerate() {
                let visit = if gain.scheme == Scheme::Sams { p } else { f64::from(k == rung) };
                weights[k] -= size * visit;
                gain.histogram[k] += visit;
                occupancy[k] += p;
            }
            if index == 0 && iterations.is_multiple_of(self.record_every) {
                let (chain, iteration) = (measurement.first_chain, *iterations);
                samples.push(AdaptingSample { chain, iteration, rung, energy, gain: size });
            }
        }
        gain.advance(measurement.chains().count());
        let first = weights[0];
        weights.iter_mut().for_each(|weight| *weight -= first);
        self.ladder = Ladder::new(self.ladder.betas().into(), weights.clone())?;
        Ok(())
    }

    fn ladder(&self) -> Option<&Ladder> {
        Some(&self.ladder)
    }
}
