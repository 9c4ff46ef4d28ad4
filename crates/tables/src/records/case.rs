//! A case: one point of a sweep, and the columns that name it in tables.

use std::fmt;

use ladderlift_tempering::kernels::{Delta, Family, Flip};
use ladderlift_tempering::{Kernel, Swaps};
use serde::Serialize;

use crate::records::grouping::grouped;
use crate::records::swept::Swept;
use crate::records::value::Value;

/// The key and the column of K.
pub const RUNGS: &str = "rungs";

/// Stored keys hold the hash of this as JSON, so its form must not change.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct CaseId {
    pub kernel: &'static str,
    /// It is 0 for a reversible kernel.
    pub delta: f64,
    /// It is 0 where there is no ladder, or where the case stands for all ladders.
    pub rungs: usize,
    #[serde(skip_serializing_if = "Swept::is_empty")]
    pub swept: Swept,
}

impl CaseId {
    /// The columns that every case has. Those of its swept keys follow them.
    pub const COLUMNS: [&str; 3] = ["kernel", "delta", RUNGS];
    /// The kernel of a user's own samples.
    pub const IMPORTED: &str = "imported";

    pub fn new(kernel: &'static str, delta: f64, rungs: usize) -> Self {
        Self { kernel, delta, rungs, swept: Swept::default() }
    }

    /// A ladder alone, as in the tables of weights, which have no kernel yet.
    pub fn ladder(rungs: usize, swept: Swept) -> Self {
        Self { swept, ..Self::new("fixed", 0.0, rungs) }
    }

    /// The value of `rungs` or of a swept key; NaN for any other `key`.
    pub fn number(&self, key: &str) -> f64 {
        if key == RUNGS { self.rungs as f64 } else { self.swept.get(key).unwrap_or(f64::NAN) }
    }

    /// What the cases that differ only in this `key` have in common.
    pub fn across(&self, key: &str) -> Self {
        let rungs = if key == RUNGS { 0 } else { self.rungs };
        Self { rungs, swept: self.swept.without(key), ..*self }
    }

    pub fn is_lifted(&self) -> bool {
        Family::named(self.kernel).is_some_and(Family::is_lifted)
    }

    /// The rule of exchange, if the case is one of parallel tempering.
    pub fn swaps(&self) -> Option<Swaps> {
        Swaps::named(self.kernel)
    }

    /// The replicas of each chain.
    pub fn replicas(&self) -> usize {
        self.swaps().map_or(1, |_| self.rungs)
    }

    /// The kernel of a case of simulated tempering.
    pub fn kernel(&self, flip: Option<Flip>) -> Box<dyn Kernel> {
        let known = Family::named(self.kernel).zip(Delta::new(self.delta));
        known
            .map(|(family, delta)| family.kernel_with_flip(delta, flip.unwrap_or_default()))
            .expect("the case was checked")
    }

    /// Names the case's random stream, within that of its swept values.
    pub fn stream(&self) -> String {
        format!("{}-d{:?}-k{}", self.kernel, self.delta, self.rungs)
    }

    /// Names the case's files.
    pub fn label(&self) -> String {
        self.stream() + &self.swept.suffix()
    }

    /// The case's columns, each with its value.
    pub fn cells(&self) -> impl Iterator<Item = (&str, Value)> {
        let usual = [self.kernel.into(), self.delta.into(), self.rungs.into()];
        let swept = self.swept.0.iter().map(|own| (own.key.as_str(), own.cell()));
        Self::COLUMNS.into_iter().zip(usual).chain(swept)
    }
}

impl fmt::Display for CaseId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.kernel)?;
        if self.is_lifted() {
            write!(f, ", δ = {}", self.delta)?;
        }
        if self.rungs > 0 {
            write!(f, ", K = {}", self.rungs)?;
        }
        self.swept.fmt(f)
    }
}

/// The `cases` that differ only in `key`, set by set, in the order in which they come.
pub fn sets_across(key: &str, cases: &[CaseId]) -> Vec<Vec<CaseId>> {
    let sets = grouped(cases.iter().cloned(), |case| case.across(key).label());
    sets.into_iter().map(|(_, set)| set).collect()
}
