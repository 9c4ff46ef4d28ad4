//! `run`, and what `reproduce` shares with it.

use std::path::Path;

use serde_json::json;

use super::arguments::{Executor, RunOptions};
use super::outcome::{Status, Stop};
use super::progress::{Progress, Told};
use super::signals::{Patience, STOP};
use super::{headlines, print, survey};
use crate::pipeline::{Event, Pipeline, Report, Runner, State};

pub(super) fn run(file: &Path, options: &RunOptions, json: bool) -> Result<Status, Stop> {
    let pipeline = Pipeline::load(file, options.scale)?;
    let report = execute(&pipeline, &options.stage, options, Told::Stages)?;
    let page = (!options.dry_run && !report.has(State::Interrupted))
        .then(|| pipeline.write_page(&options.out()));
    let warn = |failure: &_| print::err(&format!("warning: there is no report: {failure}"));
    let page =
        page.and_then(|page| page.inspect_err(warn).ok()).map(|path| path.display().to_string());
    let reports = std::slice::from_ref(&report);
    if json {
        let mut answer = json!(report);
        answer["page"] = json!(page);
        print::json(answer);
    } else if options.dry_run {
        survey::print(reports);
    } else {
        let rows = report.stages.iter().map(|stage| {
            let result = if stage.state.is_whole() {
                stage.folder.display().to_string()
            } else {
                stage.reason.clone()
            };
            [stage.name.clone(), stage.state.to_string(), result]
        });
        print::table(["stage", "state", "result"], rows);
        let chosen = |name| options.stage.is_empty() || options.stage.contains(name);
        let whole = report.stages.iter().filter(|stage| stage.state.is_whole());
        whole.filter(|stage| chosen(&stage.name)).for_each(headlines::print);
        page.iter().for_each(|page| print::out(&format!("\nReport: {page}")));
    }
    Ok(conclude(reports))
}

/// Runs `stages` of the pipeline, or with `--dry-run` surveys them.
pub(super) fn execute(
    pipeline: &Pipeline,
    stages: &[String],
    options: &RunOptions,
    told: Told,
) -> Result<Report, Stop> {
    let progress = Progress::new(&pipeline.plan.name, told);
    let listener = |event: Event<'_>| progress.show(event);
    let mut runner = Runner { stages: stages.into(), listener: &listener, ..runner(options) };
    if let Executor::Slurm = options.executor {
        runner.slurm = Some(std::env::current_exe().map_err(Stop::at("this program".as_ref()))?);
    }
    // Jobs must be cancelled, however long Slurm takes to answer.
    let _patience = matches!(options.executor, Executor::Slurm).then(Patience::begin);
    Ok(if options.dry_run { runner.survey(pipeline) } else { runner.run(pipeline) }?)
}

pub(super) fn slurm_task(
    file: &Path,
    ticket: &str,
    task: Option<usize>,
    options: &RunOptions,
) -> Result<Status, Stop> {
    // Slurm gives a job time to save, and then kills it.
    let _patience = Patience::begin();
    let runner = runner(options);
    let pipeline = Pipeline::load(file, options.scale)?;
    let progress = Progress::new(&pipeline.plan.name, Told::Stages);
    Runner { listener: &|event| progress.show(event), ..runner }
        .run_slurm_task(&pipeline, ticket, task)?;
    Ok(Status::Done)
}

fn runner<'a>(options: &RunOptions) -> Runner<'a> {
    Runner {
        stages: options.stage.clone(),
        force: options.force,
        jobs: options.jobs.map_or(0, usize::from),
        checkpoint_every: options.checkpoint_every,
        stop: &STOP,
        ..Runner::new(options.out())
    }
}

pub(super) fn conclude(reports: &[Report]) -> Status {
    let any = |state| reports.iter().any(|report| report.has(state));
    if any(State::Interrupted) {
        print::err("Interrupted. The same command goes on from here.");
        Status::Interrupted
    } else if any(State::Failed) || any(State::Blocked) {
        Status::Failed
    } else {
        Status::Done
    }
}
