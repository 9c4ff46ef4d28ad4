//! Whether a quantity depends on the rung, once the energy is known.
//!
//! Reweighting gives back a rung's own mean only if it does not: at one energy, all rungs hold the
//! same configurations. So in narrow bins of energy we take a line in the energy off the quantity,
//! and off a few functions of the rung, and test whether what is left of the two is correlated.
//! This needs no free energies, and its cost does not grow with the rungs. Where the rungs differ by
//! more than one energy, each row first loses the contrast that its potentials lead one to expect.

use std::array::from_fn;

use ladderlift_autocorrelation::{integrated_time, slices};

use super::blocks::Blocks;
use super::residuals::moments;
use crate::estimator::Estimator;
use crate::run::{Tempered, typical_length};
use crate::spread::spread_rows;

const ROWS_A_BIN: usize = 64;
const MOST_BINS: usize = 1024;
/// The rung's number, and whether it lies in each quarter of the ladder.
const CONTRASTS: usize = 5;
/// The products are summed over about so many stretches of time, whose τ gives their error.
const STRETCHES: usize = 4096;
/// A quantity counts as known to this share of its spread on a rung, and this share of its size.
/// So neither the bend of a function of the energy nor a file's rounding looks like a dependence.
const KNOWN_TO: [f64; 2] = [0.1, 1e-5];
/// Correlation between rows only lowers a deviation, so a smaller one needs no τ.
const SURELY_SMALL: f64 = 2.0;

/// A bin's weight, its mean energy, and the weighted sum of squared distances from that.
#[derive(Clone, Copy, Default)]
struct Bin {
    weight: f64,
    energy: f64,
    squares: f64,
}

pub(super) struct RungTest<'a> {
    run: &'a Tempered<'a>,
    blocks: &'a Blocks<'a>,
    mbar: &'a dyn Estimator,
    of_rows: Vec<u16>,
    bins: Vec<Bin>,
    of_rungs: Vec<[f64; CONTRASTS]>,
    /// The contrasts' mean and slope in each bin.
    lines: Vec<[(f64, f64); CONTRASTS]>,
    /// The independent series that each chain adds to.
    series: Vec<usize>,
}

impl<'a> RungTest<'a> {
    /// It is `None` if only one rung has rows.
    pub(super) fn new(
        run: &'a Tempered<'a>,
        blocks: &'a Blocks<'a>,
        mbar: &'a dyn Estimator,
    ) -> Option<Self> {
        let (energies, rungs) = (&blocks.energies, &run.rungs);
        let (&first, &last) = rungs.iter().min().zip(rungs.iter().max()).filter(|(a, b)| a < b)?;
        let contrasts = |rung: usize| {
            let place = (rung as f64 - f64::from(first)) / f64::from(last - first + 1);
            from_fn(|at| if at == 0 { place } else { f64::from((4.0 * place) as usize + 1 == at) })
        };
        let of_rungs = Vec::from_iter((0..run.betas.len()).map(contrasts));

        let count = (energies.len() / ROWS_A_BIN).clamp(1, MOST_BINS);
        let mut edges =
            spread_rows(energies.len(), 16 * count).map(|row| energies[row]).collect::<Vec<_>>();
        edges.sort_by(f64::total_cmp);
        let mut edges = Vec::from_iter((1..count).map(|bin| edges[bin * edges.len() / count]));
        edges.dedup();
        let bin_of = |&energy: &f64| edges.partition_point(|&edge| edge <= energy) as u16;
        let of_rows = Vec::from_iter(energies.iter().map(bin_of));
        let mut bins = vec![Bin::default(); edges.len() + 1];
        for (row, (&energy, &bin)) in energies.iter().zip(&of_rows).enumerate() {
            let (bin, weight) =
                (&mut bins[bin as usize], blocks.weight(row).max(f64::MIN_POSITIVE));
            let step = energy - bin.energy;
            bin.weight += weight;
            bin.energy += step * (weight / bin.weight);
            bin.squares += weight * step * (energy - bin.energy);
        }

        // Plain runs at different rungs add to one series, or their differences would pass for noise.
        let (mut seen, is_plain) = (vec![0; run.betas.len()], run.is_plain());
        let series =
            run.chains.iter().enumerate().map(|(index, chain)| match rungs.get(chain.start) {
                Some(&rung) if is_plain => {
                    seen[rung as usize] += 1;
                    seen[rung as usize] - 1
                }
                _ => index / run.replicas,
            });
        let series = series.collect();
        let mut test =
            Self { run, blocks, mbar, of_rows, bins, of_rungs, lines: Vec::new(), series };
        test.lines = test.fit(|row| test.contrasts(row));
        Some(test)
    }

    fn contrasts(&self, row: usize) -> [f64; CONTRASTS] {
        let mut own = self.of_rungs[self.run.rungs[row] as usize];
        for (&p, of_rung) in
            self.mbar.memberships(row).unwrap_or_default().iter().zip(&self.of_rungs)
        {
            own = from_fn(|at| own[at] - f64::from(p) * of_rung[at]);
        }
        own
    }

    /// A row's bin, and its distance from the bin's mean energy.
    #[inline]
    fn place(&self, row: usize) -> (usize, f64) {
        let bin = self.of_rows[row] as usize;
        (bin, self.blocks.energies[row] - self.bins[bin].energy)
    }

    /// The mean and the slope of each of a row's `values`, in each bin.
    fn fit<const N: usize>(&self, values: impl Fn(usize) -> [f64; N]) -> Vec<[(f64, f64); N]> {
        let mut lines = vec![[(0.0, 0.0); N]; self.bins.len()];
        for row in 0..self.of_rows.len() {
            let ((bin, distance), weight) = (self.place(row), self.blocks.weight(row));
            for ((sum, product), value) in lines[bin].iter_mut().zip(values(row)) {
                *sum += weight * value;
                *product += weight * value * distance;
            }
        }
        let over = |sum: f64, total: f64| if total > 0.0 { sum / total } else { 0.0 };
        for (line, bin) in lines.iter_mut().zip(&self.bins) {
            *line = line.map(|(sum, product)| (over(sum, bin.weight), over(product, bin.squares)));
        }
        lines
    }

    /// The largest dependence of a row's `value` on the rung, in standard errors.
    pub(super) fn deviation(&self, value: impl Fn(usize) -> f64) -> f64 {
        let (rungs, origin) = (&self.run.rungs, value(0));
        let lines = self.fit(|row| [value(row) - origin]);
        let residual = |row: usize| {
            let (bin, distance) = self.place(row);
            let [(mean, slope)] = lines[bin];
            value(row) - origin - mean - slope * distance
        };
        let floor = |&(count, mean, squares): &(f64, f64, f64)| {
            KNOWN_TO[0].powi(2) * squares / count.max(1.0) + (KNOWN_TO[1] * mean).powi(2)
        };
        let floors = Vec::from_iter(moments(rungs, &value).iter().map(floor));
        let variances = self.fit(|row| [residual(row).powi(2) + floors[rungs[row] as usize]]);
        let scale = |&[(variance, _)]: &[(f64, f64); 1]| {
            if variance > 0.0 { variance.sqrt().recip() } else { 0.0 }
        };
        let scales = Vec::from_iter(variances.iter().map(scale));

        let count = self.series.iter().max().map_or(1, |last| last + 1);
        let parts =
            (STRETCHES / count).max(8).min(typical_length(&self.run.chains) as usize).max(1);
        let (mut sums, mut squares) = (vec![[0.0; CONTRASTS]; count * parts], [0.0; CONTRASTS]);
        for (chain, series) in self.run.chains.iter().zip(&self.series) {
            for row in chain.clone() {
                let sums = &mut sums[series * parts + (row - chain.start) * parts / chain.len()];
                let ((bin, distance), weight) = (self.place(row), self.blocks.weight(row));
                let (own, contrasts) = (residual(row) * scales[bin], self.contrasts(row));
                for at in 0..CONTRASTS {
                    let (mean, slope) = self.lines[bin][at];
                    let contrast = weight * (contrasts[at] - mean - slope * distance);
                    sums[at] += contrast * own;
                    squares[at] += contrast * contrast;
                }
            }
        }
        let of_contrast = |at: usize| {
            let total = sums.iter().map(|own| own[at]).sum::<f64>().abs();
            // A contrast that the energy alone decides leaves only rounding.
            let if_independent = total / squares[at].max(1.0 / 16.0).sqrt();
            if if_independent < SURELY_SMALL {
                return if_independent;
            }
            let series = sums.chunks(parts).map(|own| own.iter().map(|sum| sum[at]).collect());
            let time = integrated_time(&slices(&Vec::from_iter(series)));
            time.map_or(0.0, |time| if_independent.min(time.mean.abs() / time.mean_error))
        };
        (0..CONTRASTS).map(of_contrast).fold(0.0, f64::max)
    }
}
