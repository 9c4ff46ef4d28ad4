//! A case: one point of a sweep, and the ◆ columns that name it in tables.

use std::fmt;

use ladderlift_tempering::Kernel;
use ladderlift_tempering::kernels::{Delta, Family, Flip};
use serde::Serialize;

use crate::table::{Row, Table, Value, cells};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct CaseId {
    pub(crate) kernel: &'static str,
    /// 0 for a reversible kernel.
    pub(crate) delta: f64,
    pub(crate) rungs: usize,
}

impl CaseId {
    pub(crate) const COLUMNS: [&str; 3] = ["kernel", "delta", "rungs"];

    /// A table that starts with the ◆ columns.
    pub(crate) fn table() -> Table {
        Table::default().texts(&["kernel"]).floats(&["delta"]).integers(&["rungs"])
    }

    /// The ◆ cells, followed by `rest`.
    pub(crate) fn row(self, rest: impl IntoIterator<Item = Value>) -> impl Iterator<Item = Value> {
        cells![self.kernel, self.delta, self.rungs].into_iter().chain(rest)
    }

    pub(crate) fn owns(self, row: &Row<'_>) -> bool {
        row.number("rungs") == self.rungs as f64
            && row.number("delta") == self.delta
            && row.text("kernel") == self.kernel
    }

    pub(crate) fn is_lifted(self) -> bool {
        Family::named(self.kernel).is_some_and(Family::is_lifted)
    }

    pub(crate) fn kernel(self, flip: Option<Flip>) -> Box<dyn Kernel> {
        let known = Family::named(self.kernel).zip(Delta::new(self.delta));
        known
            .map(|(family, delta)| family.kernel_with_flip(delta, flip.unwrap_or_default()))
            .expect("the case was checked")
    }

    /// Names the case's files and its random stream.
    pub(crate) fn label(self) -> String {
        format!("{}-d{:?}-k{}", self.kernel, self.delta, self.rungs)
    }
}

impl fmt::Display for CaseId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.kernel)?;
        if self.is_lifted() {
            write!(f, ", δ = {}", self.delta)?;
        }
        if self.rungs == 0 { Ok(()) } else { write!(f, ", K = {}", self.rungs) }
    }
}
