//! One energy that stands for the two of solute tempering, since predictions know only ladders in β.
//!
//! On rung k a row has the slope E + g_k·C, with g the slope of the bend. The mean of C is taken out of
//! that, and its change from rung to rung put back at the slope between them. The result's mean falls
//! with β at the rate of its variance, as an energy's does, to second order in the rungs' spacing.

use ladderlift_tables::records::CROSS;
use ladderlift_tables::store::Failure;
use ladderlift_tempering::Path;

use crate::analyses::case_samples::Samples;

/// A row's energy is its terms' sum, with a factor on the second and an offset for each rung.
pub(super) struct Straightened {
    pub(super) columns: Vec<&'static str>,
    by_rung: Vec<[f64; 2]>,
}

impl Straightened {
    pub(super) fn of(samples: &Samples<'_>) -> Result<Self, Failure> {
        let (path, betas) = (samples.system.path(), samples.betas());
        if path == Path::Straight {
            return Ok(Self { columns: vec![samples.conjugate()], by_rung: Vec::new() });
        }
        let mut sums = vec![[0.0; 2]; betas.len()];
        samples.each(&[CROSS], |_, rung, values| {
            sums[rung] = [sums[rung][0] + 1.0, sums[rung][1] + values[0]]
        })?;
        let slope =
            |rungs: [usize; 2]| path.energy_between(rungs.map(|rung| betas[rung]), &[0.0, 1.0]);
        let (mut by_rung, mut colder, mut offset) = (vec![[0.0; 2]; betas.len()], None, 0.0);
        for (rung, &[count, sum]) in sums.iter().enumerate().rev().filter(|own| own.1[0] > 0.0) {
            let (mean, own) = (sum / count, slope([rung; 2]));
            offset += colder
                .replace((rung, mean))
                .map_or(0.0, |(next, its_mean)| slope([rung, next]) * (mean - its_mean));
            by_rung[rung] = [own, offset - own * mean];
        }
        Ok(Self { columns: vec![samples.conjugate(), CROSS], by_rung })
    }

    /// The energy of a row on a `rung`, which has these `terms` in the columns.
    pub(super) fn energy(&self, rung: usize, terms: &[f64]) -> f64 {
        self.by_rung
            .get(rung)
            .map_or(terms[0], |[factor, offset]| terms[0] + factor * terms[1] + offset)
    }
}
