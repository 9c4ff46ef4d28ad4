//! What the weight estimates accumulate, chain by chain.

use ladderlift_sampling::{Measurement, Observer, ObserverError};
use ladderlift_tempering::Scratch;

use crate::overlap::Energies;

/// Adds, for each chain of a group, its energy (in the pilot) or π(k | σ) of every rung (in a round).
pub(crate) struct Summing<'a> {
    /// Only the pilot keeps these.
    pub(crate) energies: Option<&'a mut Vec<Energies>>,
    pub(crate) sums: &'a mut Vec<Vec<f64>>,
    pub(crate) scratch: Scratch,
}

impl Observer for Summing<'_> {
    fn iteration(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        let Measurement { ladder, path, .. } = measurement;
        for (chain, ((at, values), sums)) in
            measurement.chains().zip(self.sums.iter_mut()).enumerate()
        {
            if let Some(energies) = &mut self.energies {
                let energy = path.energy_at(ladder.betas()[at.rung], values);
                sums[0] += energy;
                energies[chain].add(energy);
            } else {
                // The mean of π(k | σ) is the occupancy, with far less noise than a count of visits.
                let mut target = ladder.given_terms(path, values, &mut self.scratch);
                sums.iter_mut().zip(target.probabilities()).for_each(|(sum, p)| *sum += p);
            }
        }
        Ok(())
    }
}
