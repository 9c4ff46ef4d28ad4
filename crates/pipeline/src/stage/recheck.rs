//! Making a stored result again, to see that it comes out the same.

use std::collections::BTreeMap;

use super::{Output, Stage, Work};
use crate::Failure;
use crate::store::{Draft, Stored};

/// A difference is a [`Failure`].
pub(crate) enum Recheck {
    /// What came out the same.
    Same(String),
    /// Why nothing could be made again.
    Impossible(String),
}

/// Runs the whole `stage` in memory. PNG is left out, since processors may round pixels differently.
pub(crate) fn rerun(
    stage: &(impl Stage + ?Sized),
    work: &Work<'_>,
    stored: &Stored,
) -> Result<Recheck, Failure> {
    let mut output = Output { draft: Draft::of_hashes_only(), cases: BTreeMap::new() };
    stage.run(work, &mut output)?;
    let (made, listed) = (&output.draft.files, &stored.manifest.files);
    let compared = |name: &&String| !name.ends_with(".png");
    match made
        .keys()
        .chain(listed.keys())
        .filter(compared)
        .find(|name| made.get(*name) != listed.get(*name))
    {
        Some(name) => {
            Err(Failure::damaged(&stored.folder.join(name), "recomputing it gives another result"))
        }
        None => {
            let names: Vec<&str> = made.keys().filter(compared).map(String::as_str).collect();
            Ok(Recheck::Same(format!("recomputed to the same bytes: {}", names.join(", "))))
        }
    }
}
