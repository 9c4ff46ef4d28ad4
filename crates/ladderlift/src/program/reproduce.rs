//! `reproduce`: the paper's experiments, then their figures and claims in one place.

use serde_json::json;

use super::arguments::RunOptions;
use super::outcome::{Status, Stop};
use super::run::{conclude, execute};
use super::{paper, print, rows, survey};
use crate::pipeline::{Collection, Pipeline, State};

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
        reports.push(execute(pipeline, &stages, options)?);
        if reports.iter().any(|report| report.has(State::Interrupted)) {
            return Ok(conclude(&reports));
        }
    }
    if options.dry_run {
        if json {
            print::out(&json!({"pipelines": reports}).to_string())
        } else {
            survey::print(&reports)
        }
        return Ok(conclude(&reports));
    }

    let title = format!(
        "Simulated tempering with irreversible Gibbs sampling, recomputed at {} scale",
        options.scale
    );
    let collection = Collection::gather(&pipelines, &out, &title)?;
    if json {
        let [figures, tables] = [&collection.figures, &collection.tables]
            .map(|paths| paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>());
        let claims = rows::list(&collection.claims);
        print::out(
            &json!({"pipelines": reports, "figures": figures, "tables": tables, "claims": claims})
                .to_string(),
        );
    } else {
        summarise(&collection);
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
        known.extend(pipeline.stage_names());
        let is_target = |stage: &str| {
            own_targets.iter().any(|target| stage.split('-').any(|word| word == **target))
        };
        let asked_for = |stage: &&str| {
            if named.is_empty() { is_target(stage) } else { named.iter().any(|name| name == stage) }
        };
        let stages: Vec<String> =
            pipeline.stage_names().filter(asked_for).map(String::from).collect();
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
        Some(name) => Err(Stop(
            Status::BadInput,
            format!("unknown stage `{name}` (known: {})", known.join(", ")),
        )),
        None => Ok(chosen),
    }
}

fn summarise(collection: &Collection) {
    let claims = collection.claims.rows();
    print::table(
        rows::CLAIM_HEADER,
        claims.clone().filter(|row| row.number("value").is_finite()).map(rows::claim),
    );
    let counts = |evidence: &str, verdicts: &[&str]| {
        let own = claims.clone().filter(|row| row.text("evidence") == evidence);
        let count = |verdict: &&str| {
            format!(
                "{verdict}: {}",
                own.clone().filter(|row| row.text("verdict") == *verdict).count()
            )
        };
        [
            evidence.into(),
            own.clone().count().to_string(),
            Vec::from_iter(verdicts.iter().map(count)).join(", "),
        ]
    };
    let tested = ["agrees", "differs", "inconclusive"];
    print::out("");
    print::table(
        ["evidence", "claims", "verdicts"],
        [
            counts("run", &tested),
            counts("calibrated model", &tested),
            counts("none", &["untested"]),
        ],
    );
    print::out("");
    for figure in &collection.figures {
        print::out(&format!("{} (and .svg, .pdf)", figure.display()));
    }
    for table in &collection.tables {
        print::out(&format!("{} (and .parquet, .tex)", table.display()));
    }
    print::out(&format!(
        "{}\n{}",
        collection.page.with_file_name("claims.parquet").display(),
        collection.page.display()
    ));
}
