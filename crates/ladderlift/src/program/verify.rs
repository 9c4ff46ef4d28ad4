//! `verify`: stored results against their manifests, and against a fresh computation.

use std::path::Path;

use super::outcome::{Status, Stop};
use super::print;
use super::signals::STOP;
use crate::pipeline::CheckOutcome::{Failed, Passed, Skipped};
use crate::pipeline::{Check, Runner};

pub(super) fn verify(folder: &Path, json: bool) -> Result<Status, Stop> {
    let checks = Runner { stop: &STOP, ..Runner::new(folder) }.verify()?;
    if checks.is_empty() {
        return Err(Stop::no_results(folder));
    }
    let with = |outcome| checks.iter().filter(move |check| check.outcome == outcome);
    let [passed, skipped, failed] = [Passed, Skipped, Failed].map(|outcome| with(outcome).count());
    if json {
        print::json(serde_json::json!({"passed": failed == 0, "checks": checks}));
    } else {
        let row = |check: &Check| {
            let result =
                check.folder.strip_prefix(folder).unwrap_or(&check.folder).display().to_string();
            let outcome = match check.outcome {
                Passed => "ok",
                Failed => "FAILED",
                Skipped => "not checked",
            };
            [
                if result.is_empty() { ".".into() } else { result },
                outcome.into(),
                check.finding.clone(),
            ]
        };
        print::table(["result", "check", "what"], checks.iter().map(row));
        print::out(&format!(
            "\nChecks passed: {passed}; failed: {failed}; not possible: {skipped}."
        ));
    }
    with(Failed).for_each(|check| print::err(&format!("error: {}", check.finding)));
    Ok(if failed == 0 { Status::Done } else { Status::Failed })
}
