//! Rows of two tables that belong together.

use ladderlift_store::{Failure, Table};

/// The numbers of each row of `left` and each of `right` that agree in all the `keys`, in order.
pub fn matching_rows(
    left: &Table,
    right: &Table,
    keys: &[&str],
) -> Result<Vec<(usize, usize)>, Failure> {
    left.matches(right, keys)
}
