//! Each stored file against its manifest, and each manifest against those of its inputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ladderlift_tables::store::{MANIFEST, Store, Stored, files};

use super::check::CheckOutcome::{Failed, Passed, Skipped};
use super::check::Checks;
use crate::pipeline::load::Pipeline;

/// The pipelines' folders at `folder`, or up to `depth` levels below it.
pub(crate) fn find(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let children = visible(folder);
    if children.iter().any(|child| child.join(MANIFEST).exists()) {
        return vec![folder.into()];
    }
    children.iter().filter(|_| depth > 0).flat_map(|child| find(child, depth - 1)).collect()
}

fn visible(folder: &Path) -> Vec<PathBuf> {
    files::visible(folder).unwrap_or_default()
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn check(store: &Store, pipeline: Option<&Pipeline>, checks: &mut Checks) {
    let mut results = BTreeMap::new();
    for folder in visible(store.folder()).into_iter().filter(|path| path.is_dir()) {
        let holds_tables =
            || visible(&folder).iter().any(|path| name_of(path).ends_with(".parquet"));
        match store.result(&name_of(&folder)) {
            Ok(Some(stored)) => drop(results.insert(name_of(&folder), stored)),
            Ok(None) if holds_tables() => checks.add_missing(&folder, MANIFEST),
            Ok(None) => {}
            Err(failure) => checks.add(&folder, Failed, failure),
        }
    }
    for (name, stored) in &results {
        check_files(store, stored, checks);
        if pipeline.is_some_and(|pipeline| pipeline.plan.stage_names().all(|known| known != name)) {
            checks.add(
                &stored.folder,
                Skipped,
                "not recomputed: its pipeline file has no such stage",
            );
            continue;
        }
        for (input, fingerprint) in &stored.manifest.recipe.inputs {
            if results.get(input).is_none_or(|input| input.manifest.fingerprint() != *fingerprint) {
                let [own, other] = [&stored.folder, &store.folder().join(input)]
                    .map(|folder| folder.join(MANIFEST));
                let cause = format!(
                    "{} was not made from what {} now lists: one is out of date, missing or altered",
                    own.display(),
                    other.display()
                );
                checks.add(&stored.folder, Failed, cause);
            }
        }
    }
}

fn check_files(store: &Store, stored: &Stored, checks: &mut Checks) {
    let (folder, listed) = (&stored.folder, &stored.manifest.files);
    let absent = listed.keys().filter(|name| stored.leaves_out(name)).count();
    let damage = store.damage(stored);
    damage.iter().for_each(|failure| checks.add(folder, Failed, failure));
    // A stranger among the parts would be read as part of the table.
    for path in visible(&folder.join("samples.parquet")) {
        if !listed.contains_key(&format!("samples.parquet/{}", name_of(&path))) {
            checks.add(folder, Failed, format!("{} is not in the manifest", path.display()));
        }
    }
    if damage.is_empty() {
        checks.add(
            folder,
            Passed,
            format!("files with the manifest's hash: {}", listed.len() - absent),
        );
    }
    if absent > 0 {
        checks.add(
            folder,
            Skipped,
            format!("files of samples and checkpoints that are not kept here: {absent}"),
        );
    }
}
