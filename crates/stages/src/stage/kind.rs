//! What every kind of stage provides, and what it is given.

use std::any::Any;

use ladderlift_tables::store::{Failure, Stored};
use ladderlift_userdata::Problem;
use schemars::{Schema, SchemaGenerator};

use crate::stage::cost::Cost;
use crate::stage::lineage::Lineage;
use crate::stage::reader::{Choices, Reader};
use crate::stage::recheck::{Recheck, rerun};
use crate::stage::work::{Output, Work};
use crate::yaml::Node;

/// A value of `kind:`.
pub struct Kind {
    pub name: &'static str,
    /// Raise it whenever the same settings come to give other results, past every `stream_version`.
    pub version: u32,
    /// Whether the result depends on the seed.
    pub random: bool,
    pub build: Build,
    pub schema: fn(&mut SchemaGenerator) -> Schema,
}

type Build = fn(&Node, &mut Reader<'_>) -> Result<Box<dyn Stage>, Problem>;

/// A stage whose settings have been checked.
pub trait Stage: Any + Send + Sync {
    /// The settings with their defaults filled in. They go into the stage's key.
    fn settings(&self) -> serde_json::Value;

    /// The version since which a seed has given its model's chains, if it runs any. Each model has
    /// its own, so that a change to one leaves the results of the others up to date.
    fn stream_version(&self) -> u32 {
        1
    }

    /// What a stage that reads this one can rely on.
    fn lineage(&self) -> Option<&Lineage> {
        None
    }

    /// Whether it reads its inputs' samples, and not only their summaries.
    fn reads_samples(&self) -> bool {
        false
    }

    /// Whether its rungs or its models are known only once it has run.
    fn makes_choices(&self) -> bool {
        false
    }

    /// What its `stored` result has chosen.
    fn choices(&self, _stored: &Stored) -> Result<Choices, Failure> {
        Ok(Choices::default())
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

    /// Whether all that `run_cases` saves is there, so that `run` has no case left to compute.
    fn cases_are_saved(&self, _work: &Work<'_>) -> bool {
        true
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure>;

    /// Makes the `stored` result again, or a part of it, without writing anything.
    fn recheck(&self, work: &Work<'_>, stored: &Stored) -> Result<Recheck, Failure> {
        rerun(work, stored, &|work, output| self.run(work, output))
    }
}
