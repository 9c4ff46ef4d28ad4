//! Choosing, grouping, stacking and dealing out rows.

use crate::records::{CHAIN, RUNG};
use crate::store::failure::Failure;
use crate::store::table::Table;

impl Table {
    pub fn has(&self, column: &str) -> bool {
        self.frame.get_column_index(column).is_some()
    }

    pub fn without(&self, columns: &[&str]) -> Self {
        Self { frame: self.frame.drop_many(columns.iter().copied()) }
    }

    /// Renames the column `from`, if there is one.
    pub fn renamed(mut self, from: &str, to: &str) -> Result<Self, Failure> {
        if self.has(from) && from != to {
            self.frame.rename(from, to.into()).map_err(Failure::other)?;
        }
        Ok(self)
    }

    /// The same columns, with no rows.
    pub fn emptied(&self) -> Self {
        Self { frame: self.frame.clear() }
    }

    /// The rows that agree in all the `keys`, group by group, in the order in which they come.
    pub fn groups(&self, keys: &[&str]) -> Result<Vec<Self>, Failure> {
        let groups = self.frame.partition_by_stable(keys.iter().copied(), true);
        let groups = groups.map_err(Failure::other)?.into_iter();
        Ok(groups.filter(|frame| frame.height() > 0).map(|frame| Self { frame }).collect())
    }

    /// The rows of all these `tables`, which have the same columns.
    pub fn stacked(tables: impl IntoIterator<Item = Self>) -> Result<Self, Failure> {
        let mut frames = tables.into_iter().map(|table| table.frame);
        let mut all = frames.next().unwrap_or_default();
        for frame in frames {
            all.vstack_mut_owned(frame).map_err(Failure::other)?;
        }
        all.rechunk_mut();
        Ok(Self { frame: all })
    }

    /// Appends each row's value of `column` to the series of its chain, or of that chain's replica.
    ///
    /// The table has whole iterations, in which each chain's `replicas` keep their order.
    pub fn deal(
        &self,
        column: &str,
        replicas: usize,
        series: &mut [Vec<f64>],
    ) -> Result<(), Failure> {
        self.deal_values(self.floats(column)?.iter().copied(), replicas, series)
    }

    /// The same for each row's rung.
    pub fn deal_rungs(&self, replicas: usize, series: &mut [Vec<u32>]) -> Result<(), Failure> {
        self.deal_values(self.integers(RUNG)?.iter().map(|&rung| rung as u32), replicas, series)
    }

    fn deal_values<T>(
        &self,
        values: impl Iterator<Item = T>,
        replicas: usize,
        series: &mut [Vec<T>],
    ) -> Result<(), Failure> {
        for ((&chain, value), replica) in
            self.integers(CHAIN)?.iter().zip(values).zip((0..replicas).cycle())
        {
            series[chain as usize * replicas + replica].push(value);
        }
        Ok(())
    }
}
