//! Sums by block and energy level. A level's key is its lower edge in units of the level width.

use rustc_hash::{FxHashMap, FxHashSet};

/// Where a cell keeps each sum. An offset is an energy less its level's lower edge.
pub(super) const COUNT: usize = 0;
pub(super) const OFFSETS: usize = 1;
pub(super) const SQUARED_OFFSETS: usize = 2;
pub(super) const OBSERVABLES: usize = 3;

/// One block's counts by rung, and a cell of sums for each level that it has reached.
#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub(super) visits: Vec<f64>,
    /// The cells, end to end, in order of arrival.
    pub(super) sums: Vec<f64>,
    /// Where the cell of each key starts, until the blocks are pooled.
    cell_starts: FxHashMap<i64, usize>,
    /// The level of each cell, once they are.
    cell_levels: Vec<usize>,
}

impl Block {
    pub(super) fn new(rungs: usize) -> Self {
        Self { visits: vec![0.0; rungs], ..Self::default() }
    }

    #[inline]
    pub(super) fn add(&mut self, key: i64, offset: f64, count: f64, observable_sums: &[f64]) {
        let cell_length = OBSERVABLES + observable_sums.len();
        let start = match self.cell_starts.get(&key) {
            Some(&start) => start,
            None => self.open_cell(key, cell_length),
        };
        let cell = &mut self.sums[start..start + cell_length];
        cell[COUNT] += count;
        cell[OFFSETS] += count * offset;
        cell[SQUARED_OFFSETS] += count * offset * offset;
        for (sum, term) in cell[OBSERVABLES..].iter_mut().zip(observable_sums) {
            *sum += term;
        }
    }

    #[cold]
    fn open_cell(&mut self, key: i64, cell_length: usize) -> usize {
        let start = self.sums.len();
        self.sums.resize(start + cell_length, 0.0);
        self.cell_starts.insert(key, start);
        start
    }
}

/// The samples of all blocks in one interval of energy.
#[derive(Clone, Debug)]
pub(super) struct EnergyLevel {
    pub(super) key: i64,
    pub(super) count: f64,
    /// The interval's lower edge, from the origin.
    pub(super) edge: f64,
    /// The samples' mean energy, from the origin.
    pub(super) energy: f64,
}

/// All the blocks on one list of rising levels, in an order that no hash decides.
#[derive(Clone, Debug)]
pub(super) struct Levels {
    pub(super) origin: f64,
    pub(super) pooled: Vec<EnergyLevel>,
    pub(super) blocks: Vec<Block>,
    cell_length: usize,
}

impl Levels {
    pub(super) fn pool(mut blocks: Vec<Block>, width: f64, cell_length: usize) -> Self {
        let keys = blocks.iter().flat_map(|block| block.cell_starts.keys()).copied();
        let mut keys = Vec::from_iter(FxHashSet::from_iter(keys));
        keys.sort_unstable();
        let level_of: FxHashMap<i64, usize> = keys.iter().copied().zip(0..).collect();

        let mut totals = vec![(0.0, 0.0); keys.len()];
        for block in &mut blocks {
            block.cell_levels = vec![0; block.cell_starts.len()];
            for (key, start) in std::mem::take(&mut block.cell_starts) {
                let level = level_of[&key];
                block.cell_levels[start / cell_length] = level;
                totals[level].0 += block.sums[start + COUNT];
                totals[level].1 += block.sums[start + OFFSETS];
            }
        }

        let origin_key = keys[keys.len() / 2];
        let pooled = keys.into_iter().zip(totals).map(|(key, (count, offsets))| {
            let edge = (key - origin_key) as f64 * width;
            EnergyLevel { key, count, edge, energy: edge + offsets / count }
        });
        Self { origin: origin_key as f64 * width, pooled: pooled.collect(), blocks, cell_length }
    }

    /// Each cell, after the index of its block and that of its level.
    pub(super) fn cells(&self) -> impl Iterator<Item = (usize, usize, &[f64])> {
        self.blocks.iter().enumerate().flat_map(|(index, block)| {
            let cells = block.cell_levels.iter().zip(block.sums.chunks_exact(self.cell_length));
            cells.map(move |(&level, cell)| (index, level, cell))
        })
    }
}
