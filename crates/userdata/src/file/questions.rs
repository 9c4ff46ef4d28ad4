//! What can be asked of a user's file.

use ladderlift_tempering::kernels::{Delta, Family};

use crate::file::answer::Answer;
use crate::file::data_file::DataFile;
use crate::file::needs::Needs;
use crate::{InputError, Reweighting, predict, reweight, tau};

impl DataFile {
    /// The table `tau`, of one row, and C(t). `tau` is in rows, and `tau_time`
    /// in the unit of the file's time or steps.
    ///
    /// Without a `column`, the file must have only one beside its counters. With `equilibrate`, a
    /// transient at the start is found and dropped.
    pub fn tau(&self, column: Option<&str>, equilibrate: bool) -> Result<Answer, InputError> {
        let needs =
            Needs { analysed: Vec::from_iter(column), all: column.is_none(), ..Needs::default() };
        self.answer(&needs, |layout, rows| {
            let (found, correlation) = tau(layout, rows, column, equilibrate)?;
            Ok(Answer { correlation, ..Answer::of(found) })
        })
    }

    /// The table `states`, by rising β, and as `wanted` also `at`, `averages` and `profile`.
    pub fn reweight(&self, wanted: &Reweighting) -> Result<Answer, InputError> {
        let analysed = wanted.averages.iter().chain(&wanted.profile).map(String::as_str).collect();
        let needs = Needs { analysed, energy: true, ..Needs::default() };
        self.answer(&needs, |layout, rows| reweight(layout, rows, wanted).map(Answer::of))
    }

    /// The table `predictions`, of the ideal limit and of the times to expect with the pilot's memory.
    /// `recommendation` is one of its rows, and `weights` has that ladder. `memory` has τ of the
    /// energy at fixed temperatures. `tuned` is the ladder whose neighbours would reject equally
    /// often, with its weights, and `barrier` has its Λ.
    ///
    /// With no `rungs`, they are the pilot's number, its half and its double. If the pilot's rungs
    /// do not overlap, a number that does takes its place. With no `kernels`, all that move.
    pub fn predict(
        &self,
        rungs: &[usize],
        kernels: &[&'static Family],
        delta: Delta,
    ) -> Result<Answer, InputError> {
        let needs = Needs { energy: true, ..Needs::default() };
        self.answer(&needs, |layout, rows| {
            predict(layout, rows, rungs, kernels, delta).map(Answer::of)
        })
    }
}
