//! What one ensemble sees of each rung during a round of tuning.

use ladderlift_sampling::{Measurement, Observer, ObserverError, Traffic};
use ladderlift_tempering::{Exchange, Swaps};
use serde::{Deserialize, Serialize};

/// The logarithm of a sum of exponentials, which cannot overflow.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LogSum {
    largest: f64,
    /// The sum is in units of exp(`largest`).
    sum: f64,
}

impl LogSum {
    fn add(&mut self, exponent: f64) {
        if self.sum == 0.0 || exponent > self.largest {
            let earlier =
                if self.sum == 0.0 { 0.0 } else { self.sum * libm::exp(self.largest - exponent) };
            *self = Self { largest: exponent, sum: earlier + 1.0 };
        } else {
            self.sum += libm::exp(exponent - self.largest);
        }
    }

    pub(crate) fn of(logarithms: impl Iterator<Item = f64>) -> f64 {
        let mut all = Self::default();
        logarithms.for_each(|logarithm| all.add(logarithm));
        all.value()
    }

    pub(crate) fn value(self) -> f64 {
        self.largest + libm::log(self.sum)
    }
}

/// Sums over one ensemble's iterations, on one rung and with the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct RungSums {
    pub(crate) energy: f64,
    /// The probability that a swap is rejected, whether or not it is tried.
    pub(crate) rejection: f64,
    /// exp(−Δβ·E/2) of this rung's energies, and exp(+Δβ·E/2) of the next one's.
    pub(crate) bridge: [LogSum; 2],
    /// A few of the energies, evenly spread over the round.
    pub(crate) kept: Vec<f64>,
}

/// The sums of a group's ensembles.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Survey {
    /// The sums by ensemble and rung.
    pub(crate) sums: Vec<Vec<RungSums>>,
    pub(crate) traffic: Traffic,
    keep_every: u64,
    #[serde(skip)]
    by_rung: Vec<[f64; 2]>,
}

impl Survey {
    /// Each ensemble keeps about so many energies of each rung.
    const KEPT: u64 = 256;

    pub(crate) fn new(ensembles: usize, rungs: usize, iterations: u64) -> Self {
        let (sums, keep_every) =
            (vec![vec![RungSums::default(); rungs]; ensembles], iterations.div_ceil(Self::KEPT));
        Self { sums, traffic: Traffic::default(), keep_every, by_rung: Vec::new() }
    }
}

impl Observer for &mut Survey {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        self.traffic.observe(measurement);
        let (betas, keeps) =
            (measurement.ladder.betas(), measurement.iteration.is_multiple_of(self.keep_every));
        let (mut replicas, terms, path) =
            (measurement.chains(), &mut self.by_rung, measurement.path);
        terms.resize(betas.len(), [0.0; 2]);
        for ensemble in &mut self.sums {
            replicas.by_ref().take(betas.len()).for_each(|(at, values)| {
                terms[at.rung] = [values[0], values.get(1).map_or(0.0, |&own| own)]
            });
            for (rung, sums) in ensemble.iter_mut().enumerate() {
                let energy = path.energy_at(betas[rung], &terms[rung]);
                sums.energy += energy;
                sums.kept.extend(keeps.then_some(energy));
                if let (&[low, high, ..], [own, next, ..]) = (&betas[rung..], &terms[rung..]) {
                    let [own, next] =
                        [own, next].map(|terms| path.energy_between([low, high], terms));
                    sums.rejection += 1.0 - Swaps::Deo.acceptance([low, high], [own, next]);
                    sums.bridge[0].add(-0.5 * (high - low) * own);
                    sums.bridge[1].add(0.5 * (high - low) * next);
                }
            }
        }
        Ok(())
    }
}
