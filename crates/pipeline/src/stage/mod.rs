//! What every kind of stage provides, and what it is given.

mod lineage;
mod recheck;
mod work;

use schemars::{Schema, SchemaGenerator};

pub(crate) use lineage::{Lineage, RunLength};
pub(crate) use recheck::{Recheck, rerun};
pub(crate) use work::{Inputs, Output, Work};

use crate::Failure;
use crate::input::{Node, Problem};
use crate::plan::Reader;
use crate::store::Stored;
use crate::table::Table;

/// A value of `kind:`.
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    /// Raise it whenever the same settings come to give other results.
    pub(crate) version: u32,
    /// Whether the result depends on the seed.
    pub(crate) random: bool,
    pub(crate) build: Build,
    pub(crate) schema: fn(&mut SchemaGenerator) -> Schema,
}

pub(crate) type Build = fn(&Node, &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem>;

/// A stage whose settings have been checked.
pub(crate) trait Stage: Send + Sync {
    /// The settings with their defaults filled in. They go into the stage's key.
    fn settings(&self) -> serde_json::Value;

    /// What a stage that reads this one can rely on.
    fn lineage(&self) -> Option<&Lineage> {
        None
    }

    /// A rough cost of the work left; of all the work, if the inputs are not there yet.
    fn cost(&self, _work: Option<&Work<'_>>) -> Cost {
        Cost::default()
    }

    /// The keys of the cases that save checkpoints.
    fn case_keys(&self, _work: &Work<'_>) -> Vec<String> {
        Vec::new()
    }

    /// The number of cases that other processes can run ahead of `run`.
    fn independent_cases(&self) -> usize {
        0
    }

    /// Runs these cases to checkpoints, which `run` then finds finished.
    fn run_cases(&self, _work: &Work<'_>, _cases: std::ops::Range<usize>) -> Result<(), Failure> {
        Ok(())
    }

    /// The stage's claims, if it has any, as they stand before it has run.
    fn untested_claims(&self) -> Option<Table> {
        None
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure>;

    /// Makes the `stored` result again, or a part of it, without writing anything.
    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        rerun(self, work, stored)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    pub(crate) core_seconds: f64,
    pub(crate) bytes: f64,
}
