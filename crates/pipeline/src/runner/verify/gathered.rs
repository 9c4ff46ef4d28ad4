//! The reports, and what `reproduce` gathers at the top of its output folder.

use std::path::Path;

use super::Checks;
use super::Outcome::{Failed, Passed};
use super::stored::{find, name_of, visible};
use crate::Failure;
use crate::failure::At;
use crate::report::{CLAIMS, PAGE, Shelf, copies};
use crate::stages::merged_claims;
use crate::store::{Store, Stored};
use crate::table::{Row, Table};

fn as_written(folder: &Path, name: &str) -> Result<(), Failure> {
    let path = folder.join(name);
    let ours = Shelf::open(folder).is_ours(&std::fs::read(&path).at(&path)?);
    if ours { Ok(()) } else { Err(Failure::damaged(&path, "its content is not what was written")) }
}

fn note(checks: &mut Checks, folder: &Path, result: Result<String, Failure>) {
    match result {
        Ok(finding) => checks.add(folder, Passed, finding),
        Err(failure) => checks.add(folder, Failed, failure),
    }
}

pub(super) fn check_page(folder: &Path, checks: &mut Checks) {
    if folder.join(PAGE).is_file() {
        note(
            checks,
            folder,
            as_written(folder, PAGE).map(|()| format!("{PAGE} is as it was written")),
        );
    }
}

pub(super) fn check(out: &Path, checks: &mut Checks) {
    if !Shelf::open(out).is_in_use() && !out.join(CLAIMS).exists() {
        return;
    }
    let of_pipeline = |folder: std::path::PathBuf| -> Vec<Stored> {
        let (names, store) = (visible(&folder), Store::open(folder));
        names.iter().filter_map(|path| store.result(&name_of(path)).ok()?).collect()
    };
    let results: Vec<Stored> = find(out, 1).into_iter().flat_map(of_pipeline).collect();
    note(checks, out, as_written(out, PAGE).map(|()| format!("{PAGE} is as it was written")));
    note(checks, out, check_claims(out, &results));
    note(checks, out, check_copies(out, &results));
}

fn check_claims(out: &Path, results: &[Stored]) -> Result<String, Failure> {
    as_written(out, CLAIMS)?;
    let stages = results.iter().filter(|stored| stored.manifest.recipe.kind == "claims");
    let own =
        merged_claims(&stages.map(|stored| stored.table("claims")).collect::<Result<Vec<_>, _>>()?);
    let (path, gathered) = (out.join(CLAIMS), Table::read(&out.join(CLAIMS))?);
    let tested: Vec<Row<'_>> =
        gathered.rows().filter(|claim| claim.number("value").is_finite()).collect();
    let same = |a: &Row<'_>, b: &Row<'_>| {
        ["id", "verdict"].iter().all(|column| a.text(column) == b.text(column))
            && ["paper_value", "value", "error", "predicted"]
                .iter()
                .all(|column| a.number(column).total_cmp(&b.number(column)).is_eq())
    };
    match tested.iter().find(|claim| !own.rows().any(|other| same(claim, &other))) {
        Some(claim) => {
            Err(Failure::damaged(&path, format!("no stage has its `{}`", claim.text("id"))))
        }
        None => Ok(format!("claims in {CLAIMS} that equal their stages': {}", tested.len())),
    }
}

fn check_copies(out: &Path, results: &[Stored]) -> Result<String, Failure> {
    let mut originals: std::collections::BTreeMap<String, Vec<&String>> = Default::default();
    for stored in results {
        for (source, copy) in copies(&stored.manifest.recipe.kind, &name_of(&stored.folder)) {
            originals.entry(copy).or_default().extend(stored.manifest.files.get(&source));
        }
    }
    for (copy, hashes) in &originals {
        let path = out.join(copy);
        if !hashes.contains(&&crate::store::files::hash_of_file(&path).at(&path)?) {
            return Err(Failure::damaged(&path, "it is not its stage's file"));
        }
    }
    Ok(format!(
        "copies in figures/ and tables/ that equal their stages' files: {}",
        originals.len()
    ))
}
