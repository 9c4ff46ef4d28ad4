//! Sums by energy level: all that reweighting needs of measurements too many to store.

use serde::{Deserialize, Serialize};

use crate::{Measurement, ObserverError};

/// Chains are pooled into at most this many strands.
const STRANDS: usize = 16;

/// The measurements of one block that fell into one energy level.
#[derive(Clone, Copy, Debug)]
pub struct TalliedLevel<'a> {
    pub block: usize,
    pub count: f64,
    /// The sums of their energies and of each observable.
    pub sums: &'a [f64],
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Block {
    visits: Vec<f64>,
    lowest: i64,
    /// Each level from `lowest` up has its count, and then its sums.
    cells: Vec<f64>,
}

impl Block {
    #[inline]
    fn cell(&mut self, level: i64, stride: usize) -> &mut [f64] {
        let start = (level.wrapping_sub(self.lowest) as usize).wrapping_mul(stride);
        let start = if level >= self.lowest && start < self.cells.len() {
            start
        } else {
            self.grow(level, stride)
        };
        &mut self.cells[start..start + stride]
    }

    #[cold]
    fn grow(&mut self, level: i64, stride: usize) -> usize {
        if self.cells.is_empty() {
            self.lowest = level;
        }
        let below = (self.lowest - level).max(0) as usize;
        self.cells.splice(..0, std::iter::repeat_n(0.0, below * stride));
        self.lowest = self.lowest.min(level);
        let start = (level - self.lowest) as usize * stride;
        self.cells.resize(self.cells.len().max(start + stride), 0.0);
        start
    }

    fn absorb(&mut self, other: &Self, stride: usize) {
        self.visits.resize(self.visits.len().max(other.visits.len()), 0.0);
        self.visits.iter_mut().zip(&other.visits).for_each(|(sum, visits)| *sum += visits);
        for (level, cell) in (other.lowest..).zip(other.cells.chunks_exact(stride)) {
            self.cell(level, stride).iter_mut().zip(cell).for_each(|(sum, value)| *sum += value);
        }
    }
}

/// One group's measurements, in nearly independent blocks.
///
/// A block is a strand of chains. With few chains, time is cut into epochs as well; these merge in
/// pairs as the run grows, so the blocks do not depend on how long the run was meant to be.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tally {
    level_width: f64,
    stride: usize,
    strands: usize,
    epoch_length: u64,
    /// The lowest and the highest energy so far.
    span: Option<(f64, f64)>,
    /// The blocks are ordered by epoch, and then by strand.
    blocks: Vec<Block>,
}

impl Tally {
    /// Levels are stored densely, so their span bounds the memory.
    pub const MOST_LEVELS: f64 = 262_144.0;

    /// An empty tally for a group out of a case's `chains`, with energy levels `level_width` apart.
    pub fn new(chains: usize, observables: usize, level_width: f64) -> Self {
        let strands = chains.clamp(1, STRANDS);
        let epochs = if strands == STRANDS { 1 } else { 2 * STRANDS.div_ceil(strands) };
        let epoch_length = if epochs == 1 { u64::MAX } else { 1 };
        let blocks = vec![Block::default(); epochs * strands];
        Self { level_width, stride: 2 + observables, strands, epoch_length, span: None, blocks }
    }

    /// Takes in one measurement of the group.
    pub fn observe(&mut self, measurement: Measurement<'_>) -> Result<(), ObserverError> {
        let start = self.span.unwrap_or((f64::INFINITY, f64::NEG_INFINITY));
        let widen = |(low, high), energy: f64| {
            (if energy < low { energy } else { low }, if energy > high { energy } else { high })
        };
        let (low, high) = measurement.chains().map(|(_, values)| values[0]).fold(start, widen);
        if high - low > Self::MOST_LEVELS * self.level_width {
            return Err(format!("energies from {low} to {high} are too far apart to tally on this ladder; leave out `measure_every`").into());
        }
        self.span = Some((low, high));
        while (measurement.iteration - 1) / self.epoch_length
            >= (self.blocks.len() / self.strands) as u64
        {
            self.merge_epochs();
        }
        let epoch = ((measurement.iteration - 1) / self.epoch_length) as usize;
        let blocks = &mut self.blocks[epoch * self.strands..][..self.strands];
        let (per_energy, mut strand) =
            (1.0 / self.level_width, measurement.first_chain % self.strands);
        let mut replicas_left = measurement.replicas;
        for (at, values) in measurement.chains() {
            let block = &mut blocks[strand];
            replicas_left -= 1;
            if replicas_left == 0 {
                replicas_left = measurement.replicas;
                strand = if strand + 1 == self.strands { 0 } else { strand + 1 };
            }
            block.visits.resize(measurement.ladder.rungs(), 0.0);
            block.visits[at.rung] += 1.0;
            // The floor, without a call into the maths library.
            let scaled = values[0] * per_energy;
            let cell =
                block.cell(scaled as i64 - i64::from(scaled < (scaled as i64) as f64), self.stride);
            cell[0] += 1.0;
            cell[1..].iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        Ok(())
    }

    fn merge_epochs(&mut self) {
        let empty = vec![Block::default(); self.blocks.len()];
        for (index, block) in std::mem::replace(&mut self.blocks, empty).iter().enumerate() {
            let (epoch, strand) = (index / self.strands, index % self.strands);
            self.blocks[epoch / 2 * self.strands + strand].absorb(block, self.stride);
        }
        self.epoch_length *= 2;
    }

    /// (block, rung, count) of each rung that was visited.
    pub fn visits(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.blocks.iter().enumerate().flat_map(|(index, block)| {
            let visited = block.visits.iter().enumerate().filter(|(_, count)| **count > 0.0);
            visited.map(move |(rung, &count)| (index, rung, count))
        })
    }

    /// Each level that was visited.
    pub fn levels(&self) -> impl Iterator<Item = TalliedLevel<'_>> {
        self.blocks.iter().enumerate().flat_map(|(index, block)| {
            let visited = block.cells.chunks_exact(self.stride).filter(|cell| cell[0] > 0.0);
            visited.map(move |cell| TalliedLevel { block: index, count: cell[0], sums: &cell[1..] })
        })
    }
}
