//! The way in: checks samples and sorts them into energy levels.
//!
//! A level stands at the mean energy of its samples, so the bias is of second order in its width.
//! Each occupied pair of block and level takes about 60 bytes, and 8 more for each observable.

use super::levels::{Block, COUNT, Levels, OBSERVABLES};
use super::solution::Wham;
use crate::Error;

/// The most that ln(weight) may change across one level.
const LEVEL_RESOLUTION: f64 = 1.0 / 128.0;
/// This keeps keys, and their differences, inside an `i64`.
const KEY_LIMIT: f64 = (1u64 << 61) as f64;
/// The relative rounding allowed between a block's totals by rung and by energy.
const COUNT_TOLERANCE: f64 = 1e-9;

/// Samples from all rungs of a ladder, tallied by block and energy level.
///
/// Adding never fails: the first fault is kept, and [`solve`](Self::solve) returns it.
#[derive(Clone, Debug)]
pub struct Histogram {
    betas: Vec<f64>,
    observables: usize,
    width: f64,
    tallies: Vec<Block>,
    fault: Option<Error>,
}

impl Histogram {
    /// An empty histogram for rising `betas`, whose samples each carry `observables` values.
    pub fn new(betas: &[f64], blocks: usize, observables: usize) -> Self {
        let width = level_width(betas);
        Self {
            betas: betas.to_vec(),
            observables,
            width: width.unwrap_or(1.0),
            tallies: vec![Block::new(betas.len()); blocks],
            fault: width.is_none().then_some(Error::BadLadder),
        }
    }

    /// Adds one sample, drawn at `rung`.
    #[inline]
    pub fn add(&mut self, block: usize, rung: usize, energy: f64, observables: &[f64]) {
        self.add_visits(block, rung, 1.0);
        self.add_level(block, energy, 1.0, observables);
    }

    /// Counts samples drawn at `rung`, whose energies come through [`add_level`](Self::add_level).
    #[inline]
    pub fn add_visits(&mut self, block: usize, rung: usize, count: f64) {
        let rungs = self.betas.len();
        if rung >= rungs {
            self.reject(Error::NoSuchRung { rung, rungs });
        } else if self.accepts(block, count) {
            self.tallies[block].visits[rung] += count;
        }
    }

    /// Adds `count` samples of one energy, whose rungs come through
    /// [`add_visits`](Self::add_visits). Each block's two totals must agree.
    #[inline]
    pub fn add_level(
        &mut self,
        block: usize,
        mean_energy: f64,
        count: f64,
        observable_sums: &[f64],
    ) {
        // The mean of no samples is 0/0, which is no fault.
        if !self.accepts(block, count) || count == 0.0 {
            return;
        }
        let (energy, position) = (mean_energy, mean_energy / self.width);
        let (found, expected) = (observable_sums.len(), self.observables);
        if !energy.is_finite() {
            self.reject(Error::NonFiniteEnergy { energy });
        } else if position.abs() >= KEY_LIMIT {
            self.reject(Error::EnergyTooLarge { energy });
        } else if found != expected {
            self.reject(Error::Mismatch { what: "observables of a sample", found, expected });
        } else {
            let key = floor(position);
            let offset = energy - key as f64 * self.width;
            self.tallies[block].add(key, offset, count, observable_sums);
        }
    }

    /// Solves the WHAM equations. Blocks without samples are ignored.
    pub fn solve(mut self) -> Result<Wham, Error> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        let cell_length = OBSERVABLES.saturating_add(self.observables);
        for (block, tally) in self.tallies.iter().enumerate() {
            let by_rung: f64 = tally.visits.iter().sum();
            let cells = tally.sums.chunks_exact(cell_length);
            let by_energy = cells.fold(0.0, |sum, cell| sum + cell[COUNT]);
            if !by_rung.is_finite() {
                return Err(Error::BadCount { count: by_rung });
            }
            if (by_rung - by_energy).abs() > COUNT_TOLERANCE * by_rung {
                return Err(Error::CountsDisagree { block, by_rung, by_energy });
            }
        }
        self.tallies.retain(|tally| !tally.sums.is_empty());
        if self.tallies.is_empty() {
            return Err(Error::NoSamples);
        }
        let levels = Levels::pool(self.tallies, self.width, cell_length);
        Wham::solve(&self.betas, levels)
    }

    #[inline]
    fn accepts(&mut self, block: usize, count: f64) -> bool {
        let blocks = self.tallies.len();
        if block >= blocks {
            self.reject(Error::NoSuchBlock { block, blocks });
        } else if !(0.0..f64::INFINITY).contains(&count) {
            self.reject(Error::BadCount { count });
        }
        self.fault.is_none()
    }

    #[cold]
    fn reject(&mut self, fault: Error) {
        self.fault.get_or_insert(fault);
    }
}

/// The largest power of two that resolves the ladder, or `None` if it is no ladder.
fn level_width(betas: &[f64]) -> Option<f64> {
    let (&first, &last) = (betas.first()?, betas.last()?);
    // One rung, or a very short ladder, still resolves a neighbourhood of its β.
    let span = (last - first).max(first.abs().max(last.abs()) / 8.0);
    let widest = LEVEL_RESOLUTION / if span > 0.0 { span } else { 1.0 };
    let rising = betas.is_sorted_by(|low, high| low < high);
    (rising && first.is_finite() && widest.is_normal())
        .then(|| libm::scalbn(1.0, libm::ilogb(widest)))
}

/// `f64::floor` is a library call on baseline x86-64, too slow for every sample.
#[inline]
fn floor(position: f64) -> i64 {
    let truncated = position as i64;
    truncated - i64::from(position < truncated as f64)
}
