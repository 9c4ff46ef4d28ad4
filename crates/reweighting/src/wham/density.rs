//! The density of states g(E) = n(E)/D(E), whole and with some blocks left out.

use super::levels::COUNT;
use super::solution::Wham;

/// Levels are merged while the rungs' relative weights change by less than this, in logarithm.
const RESOLUTION: f64 = 1.0 / 8.0;

impl Wham {
    /// Rising energies, each with the logarithm of its number of states, up to a constant.
    pub fn density_of_states(&self) -> Vec<(f64, f64)> {
        self.density_without(|_| false)
    }

    /// The density of states with each of up to `groups` groups of blocks left out in turn, for a
    /// jackknife. The free energies follow to first order. Empty with fewer than two blocks.
    pub fn density_replicates(&self, groups: usize) -> Vec<Vec<(f64, f64)>> {
        let groups = groups.min(self.levels.blocks.len());
        let replicate = |group| self.density_without(|block| block % groups == group);
        (0..groups).filter(|_| groups > 1).map(replicate).collect()
    }

    fn density_without(&self, left_out: impl Fn(usize) -> bool + Copy) -> Vec<(f64, f64)> {
        let mut counts = vec![0.0; self.levels.pooled.len()];
        let kept = self.levels.cells().filter(|&(block, ..)| !left_out(block));
        kept.for_each(|(_, level, cell)| counts[level] += cell[COUNT]);
        let shifts = self.solution.jackknife.denominator_shifts(left_out);
        let level = |index: usize| {
            let shift = self.quadrature.stencils[index].interpolate(&shifts);
            let log_count = libm::log(counts[index]) - self.log_denominators[index] - shift;
            (self.levels.pooled[index].energy, log_count)
        };
        let levels: Vec<_> =
            (0..counts.len()).filter(|&index| counts[index] > 0.0).map(level).collect();

        let (lowest, highest) = self.solution.sampled_range();
        let band = |level: &(f64, f64)| (level.0 * (highest - lowest) / RESOLUTION).floor();
        let bands = levels.chunk_by(|a, b| highest > lowest && band(a) == band(b));
        let merged = bands.map(|band| merge(band, 0.5 * (lowest + highest)));
        merged.map(|(energy, log_count)| (energy + self.levels.origin, log_count)).collect()
    }
}

/// One level with the probability and the mean energy that `levels` have at `beta`.
fn merge(levels: &[(f64, f64)], beta: f64) -> (f64, f64) {
    let exponent = |&(energy, log_count): &(f64, f64)| log_count - beta * energy;
    let largest = levels.iter().map(exponent).fold(f64::MIN, f64::max);
    let weight = |level| libm::exp(exponent(level) - largest);
    let total: f64 = levels.iter().map(weight).sum();
    let energy = levels.iter().map(|level| weight(level) * level.0).sum::<f64>() / total;
    (energy, largest + libm::log(total) + beta * energy)
}
