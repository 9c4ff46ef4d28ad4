//! What a run keeps of its iterations. However long it is, the tables have bounded room.

use serde::{Deserialize, Serialize};

/// This part of a record is its burn-in.
const BURN_IN: f64 = 0.2;

/// What a row holds of the iterations that it spans.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Kept {
    Last,
    Sum,
}

/// Rows that each span `stride` iterations. When it is full, pairs of rows merge and the stride doubles.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct ThinnedRows {
    kept: Kept,
    pub(super) stride: u64,
    rows: Vec<Vec<f64>>,
    /// The iterations in the last row.
    filled: u64,
}

impl Kept {
    fn merge(self, row: &mut [f64], later: impl Iterator<Item = f64>) {
        for (cell, value) in row.iter_mut().zip(later) {
            *cell = if self == Self::Sum { *cell + value } else { value };
        }
    }
}

impl ThinnedRows {
    pub(super) fn new(kept: Kept) -> Self {
        Self { kept, stride: 1, rows: Vec::new(), filled: 1 }
    }

    /// The iterations that give so many `rows` after the burn-in, at a stride of 1.
    pub(super) fn iterations_for(rows: usize) -> usize {
        (rows as f64 / (1.0 - BURN_IN)).ceil() as usize + 1
    }

    /// Takes in one iteration. It keeps enough for so many `wanted` rows after the burn-in.
    pub(super) fn push(&mut self, values: impl Iterator<Item = f64>, wanted: usize) {
        if let Some(row) = self.rows.last_mut().filter(|_| self.filled < self.stride) {
            self.kept.merge(row, values);
            self.filled += 1;
            return;
        }
        if self.rows.len() >= 2 * Self::iterations_for(wanted) && self.rows.len().is_multiple_of(2)
        {
            let mut rows = std::mem::take(&mut self.rows).into_iter();
            while let (Some(mut row), Some(later)) = (rows.next(), rows.next()) {
                self.kept.merge(&mut row, later.into_iter());
                self.rows.push(row);
            }
            self.stride *= 2;
        }
        self.rows.push(values.collect());
        self.filled = 1;
    }

    /// The whole rows after the burn-in.
    pub(super) fn counted(&self) -> &[Vec<f64>] {
        let whole = self.rows.len() - usize::from(self.filled < self.stride);
        &self.rows[(BURN_IN * whole as f64) as usize..whole]
    }
}
