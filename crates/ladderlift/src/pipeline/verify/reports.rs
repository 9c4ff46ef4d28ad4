//! A report and the files gathered with it, against its record and the results that it shows.

use std::path::Path;

use ladderlift_report::page::{CLAIMS, Contents, PAGE};
use ladderlift_tables::store::{Failure, MANIFEST, Store, Stored, Table, files};

use super::check::CheckOutcome::{Failed, Passed, Skipped};
use super::check::Checks;

ladderlift_tables::record! {
    /// The columns of a claim that every release has stored.
    struct StoredVerdict in "claims" {
        id: String,
        paper_value: f64,
        value: f64,
        error: f64,
        predicted: f64,
        verdict: String,
    }
}

/// With `required`, the folder must have a report.
pub(crate) fn check(folder: &Path, required: bool, checks: &mut Checks) {
    match Contents::read(folder) {
        Ok(Some(contents)) => {
            let (mut failures, mut sources) = (Vec::new(), Vec::new());
            for (name, hash) in &contents.files {
                failures.extend(files::read_checked(&folder.join(name), hash).err());
            }
            for (path, digest) in &contents.sources {
                match source(folder, path, digest) {
                    Ok(stored) => sources.push(stored),
                    Err(failure) => failures.push(failure),
                }
            }
            if failures.is_empty() {
                failures.extend(check_gathered(folder, &contents, &sources).err());
            }
            if failures.is_empty() {
                let (files, results) = (contents.files.len(), sources.len());
                checks.add(folder, Passed, format!("files of the report with their recorded hash: {files}; results that it shows, unchanged: {results}"));
            }
            failures.into_iter().for_each(|failure| checks.add(folder, Failed, failure));
        }
        Ok(None) if required => checks.add_missing(folder, Contents::NAME),
        Ok(None) if folder.join(PAGE).is_file() => {
            checks.add(folder, Skipped, format!("{PAGE} has no record of its contents"))
        }
        Ok(None) => {}
        Err(failure) => checks.add(folder, Failed, failure),
    }
}

fn source(folder: &Path, path: &str, digest: &str) -> Result<Stored, Failure> {
    let (pipeline, stage) = path.rsplit_once('/').unwrap_or(("", path));
    let found = Store::without_stamps(folder.join(pipeline)).result(stage)?;
    found.filter(|stored| stored.manifest.digest() == digest).ok_or_else(|| {
        let (page, manifest) = (folder.join(PAGE), folder.join(path).join(MANIFEST));
        Failure::other(format!(
            "{} is not the result that {} shows: one is out of date, missing or altered",
            manifest.display(),
            page.display()
        ))
    })
}

/// Each copy must be some result's file, and each tested claim some result's row.
fn check_gathered(folder: &Path, contents: &Contents, sources: &[Stored]) -> Result<(), Failure> {
    for (name, hash) in contents.files.iter().filter(|(name, _)| name.contains('/')) {
        if !sources.iter().any(|stored| stored.manifest.files.values().any(|own| own == hash)) {
            return Err(Failure::damaged(&folder.join(name), "it is no stage's file"));
        }
    }
    let path = folder.join(CLAIMS);
    if !contents.files.contains_key(CLAIMS) {
        return Ok(());
    }
    let stages = sources.iter().filter(|stored| stored.manifest.recipe.kind == "claims");
    let own = stages.map(Stored::rows::<StoredVerdict>).collect::<Result<Vec<_>, _>>()?.concat();
    let gist = |claim: &StoredVerdict| {
        let numbers = [claim.paper_value, claim.value, claim.error, claim.predicted];
        (claim.id.clone(), claim.verdict.clone(), numbers.map(f64::to_bits))
    };
    let gathered = Table::read(&path)?.records::<StoredVerdict>()?;
    let mut tested =
        gathered.iter().filter(|claim| claim.verdict != "untested" || claim.value.is_finite());
    match tested.find(|claim| own.iter().all(|other| gist(other) != gist(claim))) {
        Some(claim) => Err(Failure::damaged(&path, format!("no stage has its `{}`", claim.id))),
        None => Ok(()),
    }
}
