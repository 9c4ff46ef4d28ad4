//! `status`: stored results against their pipeline files as these now stand.

use std::path::Path;

use super::outcome::{Status, Stop};
use super::print;
use crate::pipeline::{Pipeline, Report, Runner};

pub(super) fn status(folder: &Path, json: bool) -> Result<Status, Stop> {
    let found = Pipeline::find_results(folder);
    if found.is_empty() {
        return Err(Stop::no_results(folder));
    }
    let (mut reports, mut status) = (Vec::new(), Status::Done);
    for results in found {
        match survey(&results) {
            Ok(report) => reports.push(report),
            Err(Stop(worse, cause)) => {
                print::err(&format!(
                    "error: the state of {} is unknown: {cause}",
                    results.display()
                ));
                status = status.max(worse);
            }
        }
    }
    if json {
        print::json(serde_json::json!({"pipelines": reports}));
    } else if !reports.is_empty() {
        super::survey::print(&reports);
    }
    Ok(status)
}

fn survey(results: &Path) -> Result<Report, Stop> {
    let out = results.canonicalize().map_err(Stop::at(results))?.with_file_name("");
    let mut report = Runner::new(out).survey(&Pipeline::of_results(results)?)?;
    report.pipeline = results.display().to_string();
    Ok(report)
}
