//! The blocks' tallies on one sorted list of energy levels.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::tally::{COUNT, OFFSETS, Tally};

/// The samples of all blocks in one interval of energy.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub(crate) key: i64,
    pub(crate) count: f64,
    /// The interval's lower edge, from the origin.
    pub(crate) edge: f64,
    /// The samples' mean energy, from the origin.
    pub(crate) energy: f64,
}

/// One block's share of a level, or of any sum over samples.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub(crate) level: usize,
    pub(crate) block: usize,
    pub(crate) amount: f64,
}

impl Term {
    /// The level and the block, and the amount there.
    pub(crate) fn placed(self) -> ((usize, usize), f64) {
        ((self.level, self.block), self.amount)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub(crate) visits: Vec<f64>,
    cell_levels: Vec<usize>,
    sums: Vec<f64>,
}

/// All the data, in an order that no hash decides.
#[derive(Clone, Debug)]
pub(crate) struct Levels {
    /// Energies are measured from here, so that a large offset costs no precision.
    pub(crate) origin: f64,
    /// By rising energy.
    pub(crate) pooled: Vec<Level>,
    pub(crate) blocks: Vec<Block>,
    pub(crate) cell_length: usize,
}

impl Levels {
    pub(crate) fn pool(tallies: Vec<Tally>, width: f64, cell_length: usize) -> Self {
        let keys: FxHashSet<i64> = tallies.iter().flat_map(|tally| &tally.keys).copied().collect();
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        let level_of: FxHashMap<i64, usize> = keys.iter().copied().zip(0..).collect();

        let mut totals = vec![(0.0, 0.0); keys.len()];
        let mut blocks = Vec::new();
        for tally in tallies {
            let cell_levels: Vec<usize> = tally.keys.iter().map(|key| level_of[key]).collect();
            for (&level, cell) in cell_levels.iter().zip(tally.sums.chunks_exact(cell_length)) {
                totals[level].0 += cell[COUNT];
                totals[level].1 += cell[OFFSETS];
            }
            blocks.push(Block { visits: tally.visits, cell_levels, sums: tally.sums });
        }

        let origin_key = keys[keys.len() / 2];
        let pooled = keys.into_iter().zip(totals).map(|(key, (count, offsets))| {
            let edge = (key - origin_key) as f64 * width;
            Level { key, count, edge, energy: edge + offsets / count }
        });
        Self { origin: origin_key as f64 * width, pooled: pooled.collect(), blocks, cell_length }
    }

    /// One term for each cell of each block; `amount` is given the level's index and the cell.
    pub(crate) fn terms(
        &self,
        amount: impl Fn(usize, &[f64]) -> f64 + Copy,
    ) -> impl Iterator<Item = Term> {
        self.blocks.iter().enumerate().flat_map(move |(block, data)| {
            let cells = data.sums.chunks_exact(self.cell_length);
            data.cell_levels.iter().zip(cells).map(move |(&level, cell)| Term {
                level,
                block,
                amount: amount(level, cell),
            })
        })
    }
}
