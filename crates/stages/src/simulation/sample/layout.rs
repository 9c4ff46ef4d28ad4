//! Where a case's parts and checkpoints are.

use std::ops::Range;
use std::path::{Path, PathBuf};

use ladderlift_tables::records::CaseId;
use ladderlift_tables::store::{Failure, checkpoint};

use super::ledger::{Part, Saved};
use super::sources::{Sources, checkpoint_name};
use crate::stage::{Lineage, Work};

/// Where one case's files are.
#[derive(Clone, Copy)]
pub(crate) struct CaseLayout<'a> {
    pub(crate) work: &'a Work<'a>,
    pub(crate) id: &'a CaseId,
    pub(crate) sources: &'a Sources,
    pub(crate) lineage: &'a Lineage,
    pub(crate) framed_rung: Option<usize>,
    pub(crate) witness_at: u64,
    /// All of a chain's iterations.
    pub(crate) length: u64,
}

impl CaseLayout<'_> {
    pub(crate) fn unfinished(&self) -> &Path {
        &self.sources.unfinished
    }

    /// The checkpoint in `folder`, if it is of this case and the run can end from it.
    fn checkpoint(&self, folder: &Path, first_chain: usize) -> Result<Option<Saved>, Failure> {
        let saved = checkpoint::read::<Saved>(&folder.join(checkpoint_name(self.id, first_chain)))?;
        let usable = if self.sources.is_earlier { self.length } else { 0 }..=self.length;
        Ok(saved
            .filter(|(group, own)| own.key == self.sources.key && usable.contains(&group.done())))
    }

    /// The chains in each group of the work so far, if there is any.
    pub(crate) fn group_size(&self) -> Option<usize> {
        let mut folders = self.sources.folders.iter();
        folders.find_map(|folder| Some(self.checkpoint(folder, 0).ok()??.0.chains().len()))
    }

    /// The furthest checkpoint of the group of these `members` that is `accepted`.
    pub(crate) fn furthest(
        &self,
        members: &Range<usize>,
        accepted: impl Fn(Result<Option<Saved>, Failure>) -> Result<Option<Saved>, Failure>,
    ) -> Result<Option<Saved>, Failure> {
        let mut furthest: Option<Saved> = None;
        for folder in &self.sources.folders {
            let done = furthest.as_ref().map(|(group, _)| group.done());
            if done == Some(self.length) {
                break;
            }
            let is_better = |(own, _): &Saved| own.chains() == *members && Some(own.done()) > done;
            let saved = self.checkpoint(folder, members.start).map(|own| own.filter(is_better));
            furthest = accepted(saved)?.or(furthest);
        }
        Ok(furthest)
    }

    /// A `saved` group, or an error if a part that it lists is not as it was written.
    pub(crate) fn intact(&self, saved: Option<Saved>) -> Result<Option<Saved>, Failure> {
        for part in saved
            .iter()
            .flat_map(|(_, ledger)| ledger.full.iter().chain(&ledger.open).chain(&ledger.pieces))
        {
            self.work.store.check(&self.locate(part), &part.hash)?;
        }
        Ok(saved)
    }

    /// A part may be with the work under way, or in any result that the run went on from.
    pub(crate) fn locate(&self, part: &Part) -> PathBuf {
        let (store, published) = (self.work.store, self.work.store.folder().join(self.work.name));
        let aside = self.work.set_aside.iter();
        let aside = aside.filter(|own| own.manifest.files.get(&part.name) == Some(&part.hash));
        let folders =
            [self.unfinished(), &published].into_iter().chain(aside.map(|own| &*own.folder));
        let mut paths =
            Vec::from_iter(folders.map(|own| own.join(&part.name)).filter(|own| own.exists()));
        // Runs under other settings give their parts the same names.
        let is_right = |path: &PathBuf| paths.len() == 1 || store.check(path, &part.hash).is_ok();
        match paths.iter().position(is_right) {
            None if paths.is_empty() => published.join(&part.name),
            place => paths.swap_remove(place.unwrap_or(0)),
        }
    }
}
