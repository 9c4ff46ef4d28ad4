//! What `status` and a dry run print.

use ladderlift_tables::store::Spare;

use super::print::{self, duration, size};
use crate::pipeline::{Report, StageReport, State};

/// Where each stage stands, the rough cost of what is left, and what is set aside.
pub(super) fn print(reports: &[Report]) {
    let stages = || {
        reports
            .iter()
            .flat_map(|report| report.stages.iter().map(move |stage| (&report.pipeline, stage)))
    };
    print::table(
        ["stage", "state", "time", "disk", "memory", "why"],
        stages().map(|(pipeline, stage)| {
            let [time, disk, memory] = match stage.state {
                State::Done => Default::default(),
                _ => cost(&[stage]).map(|estimate| format!("~{estimate}")),
            };
            let (name, state) = (format!("{pipeline}/{}", stage.name), stage.state.to_string());
            [name, state, time, disk, memory, stage.reason.clone()]
        }),
    );
    let all = || stages().map(|(_, stage)| stage);
    let left = Vec::from_iter(all().filter(|stage| stage.state != State::Done));
    let [time, disk, memory] = cost(&left);
    print::out(&match left.len() {
        0 => "Nothing to run.".into(),
        count => format!("{count} to run: roughly {time}, {disk} of disk and {memory} of memory."),
    });
    if all().any(|stage| stage.supersedes) {
        let bytes = size(all().map(|stage| stage.superseded_bytes).sum());
        print::out(&format!("A run sets aside {bytes} of samples and weights, and deletes none."));
    }
    let kept = reports.iter().flat_map(|own| own.spares.iter().map(|spare| (&own.pipeline, spare)));
    if kept.clone().next().is_some() {
        let bytes = size(kept.clone().map(|(_, spare)| spare.bytes).sum());
        print::out(&format!("\n{}\n`ladderlift clean` frees these {bytes}.", spares(kept)));
    }
}

/// The time, the disk and the memory of these `stages`, run one after another.
fn cost(stages: &[&StageReport]) -> [String; 3] {
    let least: f64 = stages.iter().map(|stage| stage.seconds).sum();
    let most: f64 = stages.iter().map(|stage| stage.most_seconds).sum();
    let [from, to] = [least, most].map(duration);
    [
        if from == to { from } else { format!("{from} to {to}") },
        size(stages.iter().fold(0, |sum, stage| stage.bytes.saturating_add(sum))),
        size(stages.iter().map(|stage| stage.memory).max().unwrap_or(0)),
    ]
}

/// The table of these spares, each with its pipeline.
pub(super) fn spares<'a>(all: impl Iterator<Item = (&'a String, &'a Spare)>) -> String {
    let rows = all.map(|(pipeline, spare)| {
        let what = if spare.finished { "set aside" } else { "work in progress" };
        let name = format!("{pipeline}/{}", spare.stage);
        vec![name, what.into(), size(spare.bytes), spare.reason.clone()]
    });
    let header = ["stage", "kept as", "size", "why"].map(String::from).into();
    print::aligned([header].into_iter().chain(rows).collect())
}
