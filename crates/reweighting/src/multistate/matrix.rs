//! Numbers that stay where their owner keeps them.

/// One row for each state or observable, and one column for each sample.
pub trait Matrix: Sync {
    /// The number of rows.
    fn rows(&self) -> usize;

    /// The number of columns.
    fn samples(&self) -> usize;

    /// Fills `values` from one `row`, beginning at the sample `first`.
    fn read(&self, row: usize, first: usize, values: &mut [f64]);
}

/// What a shorter row lacks is read as NaN, and so reported with its place.
impl<T: Copy + Into<f64> + Sync> Matrix for Vec<Vec<T>> {
    fn rows(&self) -> usize {
        self.len()
    }

    fn samples(&self) -> usize {
        self.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn read(&self, row: usize, first: usize, values: &mut [f64]) {
        let own = self[row].get(first..).unwrap_or_default();
        values.iter_mut().zip(own).for_each(|(value, &own)| *value = own.into());
        values.iter_mut().skip(own.len()).for_each(|value| *value = f64::NAN);
    }
}

/// Some of a matrix's samples.
pub(super) struct Thinned<'a> {
    pub(super) whole: &'a dyn Matrix,
    pub(super) kept: Vec<usize>,
}

impl Matrix for Thinned<'_> {
    fn rows(&self) -> usize {
        self.whole.rows()
    }

    fn samples(&self) -> usize {
        self.kept.len()
    }

    fn read(&self, row: usize, first: usize, values: &mut [f64]) {
        for (value, &sample) in values.chunks_mut(1).zip(&self.kept[first..]) {
            self.whole.read(row, sample, value);
        }
    }
}
