//! `reproduce`: the paper's experiments, then their figures and claims in one place.

use ladderlift_report::page::Gathered;
use serde_json::json;

use super::arguments::RunOptions;
use super::outcome::{Status, Stop};
use super::progress::Told;
use super::run::{conclude, execute};
use super::{paper, print, rows, survey};
use crate::pipeline::{Pipeline, Report, State, gather};

/// The ending must fit on one screen.
const MOST_CLAIMS_SHOWN: usize = 12;

pub(super) fn reproduce(
    targets: &[String],
    options: &RunOptions,
    json: bool,
) -> Result<Status, Stop> {
    let out = options.out();
    // A dry run leaves the output folder alone.
    let scratch = options
        .dry_run
        .then(tempfile::tempdir)
        .transpose()
        .map_err(Stop::at(&std::env::temp_dir()))?;
    let inputs = out.join(".inputs");
    let unpacked = scratch.as_ref().map_or(&*inputs, |scratch| scratch.path());
    let pipelines = paper::unpack(unpacked, &inputs, options.scale)?;

    let mut reports = Vec::new();
    for (pipeline, stages) in choose(&pipelines, targets, &options.stage)? {
        reports.push(execute(pipeline, &stages, options, Told::Figures)?);
        if reports.iter().any(|report| report.has(State::Interrupted)) {
            return Ok(conclude(&reports));
        }
    }
    if options.dry_run {
        if json {
            print::json(json!({"pipelines": reports}))
        } else {
            survey::print(&reports)
        }
        return Ok(conclude(&reports));
    }

    let title = format!(
        "Simulated tempering with irreversible Gibbs sampling, recomputed at {} scale",
        options.scale
    );
    let gathered = gather(&pipelines, &out, &title)?;
    if json {
        let [figures, tables] = [&gathered.figures, &gathered.tables]
            .map(|paths| paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>());
        let claims = rows::list(&gathered.claims);
        print::json(
            json!({"pipelines": reports, "figures": figures, "tables": tables, "claims": claims}),
        );
    } else {
        summarise(&gathered, &reports);
    }
    Ok(conclude(&reports))
}

/// The pipelines to run, each with its stages; none for all.
fn choose<'p>(
    pipelines: &'p [Pipeline],
    targets: &[String],
    named: &[String],
) -> Result<Vec<(&'p Pipeline, Vec<String>)>, Stop> {
    let wanted = |target: &&&str| {
        targets.is_empty() || targets.iter().any(|name| name.eq_ignore_ascii_case(target))
    };
    let (mut chosen, mut known) = (Vec::new(), Vec::new());
    for (pipeline, (_, own_targets)) in pipelines.iter().zip(paper::EXPERIMENTS) {
        let own_targets: Vec<&&str> = own_targets.iter().filter(wanted).collect();
        if own_targets.is_empty() {
            continue;
        }
        known.extend(pipeline.plan.stage_names());
        let is_target = |stage: &str| {
            own_targets.iter().any(|target| stage.split('-').any(|word| word == **target))
        };
        let asked_for = |stage: &&str| {
            if named.is_empty() { is_target(stage) } else { named.iter().any(|name| name == stage) }
        };
        let stages: Vec<String> =
            pipeline.plan.stage_names().filter(asked_for).map(String::from).collect();
        if !stages.is_empty() {
            chosen.push((
                pipeline,
                if targets.is_empty() && named.is_empty() { Vec::new() } else { stages },
            ));
        }
    }
    known.sort_unstable();
    known.dedup();
    match named.iter().find(|name| !known.contains(&name.as_str())) {
        Some(name) => {
            Err(Stop::bad_input(format!("unknown stage `{name}` (known: {})", known.join(", "))))
        }
        None => Ok(chosen),
    }
}

fn summarise(gathered: &Gathered, reports: &[Report]) {
    print::out(&format!("\n{}\n", gathered.finding));
    let mut differing =
        Vec::from_iter(gathered.claims.rows().filter(|row| row.text("verdict") == "differs"));
    differing.sort_by_key(|row| row.text("evidence") != "run");
    if !differing.is_empty() {
        print::table(
            rows::CLAIM_HEADER,
            differing.iter().take(MOST_CLAIMS_SHOWN).copied().map(rows::claim),
        );
        let more = differing.len().saturating_sub(MOST_CLAIMS_SHOWN);
        print::out(&if more > 0 { format!("and {more} more\n") } else { String::new() });
    }
    let stages = reports.iter().flat_map(|report| &report.stages);
    if let doubts @ 1.. = stages.map(|stage| stage.warnings.len()).sum::<usize>() {
        print::out(&format!(
            "Warnings of runs that were too short, or of other doubts: {doubts}. The report lists them."
        ));
    }
    print::out(&format!("Open the report: {}", gathered.page.display()));
}
