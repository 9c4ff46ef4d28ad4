//! What one block remembers of its samples.

use rustc_hash::FxHashMap;

/// Where a cell keeps each sum. An offset is an energy less its level's lower edge.
pub(crate) const COUNT: usize = 0;
pub(crate) const OFFSETS: usize = 1;
pub(crate) const SQUARED_OFFSETS: usize = 2;
pub(crate) const OBSERVABLES: usize = 3;

/// One block's counts by rung, and a cell of sums for each level that it has reached.
///
/// A level's key is its lower edge in units of the level width.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) visits: Vec<f64>,
    /// The key of each cell, in order of arrival.
    pub(crate) keys: Vec<i64>,
    /// The cells, end to end.
    pub(crate) sums: Vec<f64>,
    cell_starts: FxHashMap<i64, usize>,
}

impl Tally {
    pub(crate) fn new(rungs: usize) -> Self {
        Self { visits: vec![0.0; rungs], ..Self::default() }
    }

    #[inline]
    pub(crate) fn add(&mut self, key: i64, offset: f64, count: f64, observable_sums: &[f64]) {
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
        self.keys.push(key);
        self.cell_starts.insert(key, start);
        start
    }
}
