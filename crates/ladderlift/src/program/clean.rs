//! `clean`: the one command that deletes samples.

use std::path::Path;

use super::outcome::{Status, Stop};
use super::{print, survey};
use crate::pipeline::{Cleaning, Pipeline};

pub(super) fn clean(
    folder: &Path,
    stages: &[String],
    yes: bool,
    json: bool,
) -> Result<Status, Stop> {
    let found = Pipeline::find_results(folder);
    if found.is_empty() {
        return Err(Stop::no_results(folder));
    }
    let cleanings = found.iter().map(|results| Cleaning::open(results, stages));
    let cleanings = cleanings.collect::<Result<Vec<_>, _>>()?;
    let listed = found.iter().zip(&cleanings).flat_map(|(results, cleaning)| {
        cleaning.spares.iter().map(|spare| (results.display().to_string(), spare))
    });
    let listed = Vec::from_iter(listed);
    // With `--json`, standard output holds the one object alone.
    let say = if json { print::err } else { print::out };
    let size = print::size(listed.iter().map(|(_, spare)| spare.bytes).sum());
    if !listed.is_empty() {
        say(&survey::spares(listed.iter().map(|(pipeline, spare)| (pipeline, *spare))));
    }
    let deletes = !listed.is_empty() && (yes || agrees(&size));
    if deletes {
        cleanings.iter().try_for_each(Cleaning::delete)?;
    }
    say(&match (deletes, listed.is_empty()) {
        (true, _) => format!("Deleted {size}."),
        (_, true) => "Nothing to delete.".into(),
        _ => "Nothing was deleted. With --yes, it is deleted without asking.".into(),
    });
    if json {
        let spares = Vec::from_iter(listed.iter().map(|(_, spare)| spare));
        print::json(serde_json::json!({"spares": spares, "deleted": deletes}));
    }
    Ok(Status::Done)
}

fn agrees(size: &str) -> bool {
    print::err(&format!("Delete these {size} for good? [y/N]"));
    let answer = std::io::stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    ["y", "yes"].contains(&answer.trim().to_lowercase().as_str())
}
