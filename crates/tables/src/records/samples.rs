//! The table `samples`: a folder of parts, whose observables the model decides.

use crate::records::case::CaseId;

pub const ROWS_IN_PART: u64 = 1 << 17;

/// The columns that no observable may share a name with.
pub const RESERVED_COLUMNS: [&str; 9] =
    ["kernel", "delta", "rungs", "chain", "iteration", "rung", "direction", "beta", "energy"];

/// The column of an `observable`'s average since the row before.
pub fn mean_column(observable: &str) -> String {
    format!("mean_{observable}")
}

/// The column of an `observable`'s sum, in the table `levels`.
pub fn sum_column(observable: &str) -> String {
    format!("sum_{observable}")
}

impl CaseId {
    /// How the names of the case's parts begin.
    pub fn part_prefix(&self) -> String {
        format!("samples.parquet/{}-c", self.label())
    }

    /// The part of the group that starts at `first_chain`, up to its `last_iteration`.
    pub fn part_name(&self, first_chain: usize, last_iteration: u64) -> String {
        format!("{}{first_chain:05}-i{last_iteration:013}.parquet", self.part_prefix())
    }
}
