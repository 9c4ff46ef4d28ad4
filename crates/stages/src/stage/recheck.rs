//! Making a stored result again, to see that it comes out the same.

use ladderlift_tables::store::{Draft, Failure, Stored};

use crate::stage::work::{Output, Work};

/// A difference is a [`Failure`].
pub enum Recheck {
    /// What came out the same.
    Same(String),
    /// Why nothing could be made again.
    Impossible(String),
}

type Run<'a> = &'a dyn Fn(&Work<'_>, &mut Output) -> Result<(), Failure>;

/// Does a stage's whole `run` in memory. Tables must have the same values, and texts the same bytes.
///
/// PNG and PDF are left out: they are made from the SVG, and processors may round them differently.
pub fn rerun(work: &Work<'_>, stored: &Stored, run: Run<'_>) -> Result<Recheck, Failure> {
    let mut output = Output::new(Draft::to_compare_with(stored));
    run(work, &mut output)?;
    let (made, listed) = (&output.draft.files, &stored.manifest.files);
    // A later version may write further tables.
    let is_older = stored.manifest.recipe.kind_version < work.recipe.kind_version;
    let compared = |name: &&String| {
        !name.ends_with(".png")
            && !name.ends_with(".pdf")
            && (!is_older || listed.contains_key(*name))
    };
    let mut names = made.keys().chain(listed.keys()).filter(compared);
    if let Some(name) = names.find(|name| made.get(*name) != listed.get(*name)) {
        let cause = "recomputing it gives another result";
        return Err(Failure::damaged(&stored.folder.join(name), cause));
    }
    let names: Vec<&str> = made.keys().filter(compared).map(String::as_str).collect();
    Ok(Recheck::Same(format!("recomputed to the same values: {}", names.join(", "))))
}
