//! Text for the terminal. A closed pipe is no error.

use std::io::Write;

use ladderlift_pipeline::{Report, State};

pub(super) fn out(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

pub(super) fn err(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Rows in aligned columns.
pub(super) fn table<const N: usize>(
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) {
    out(&aligned([header.map(String::from)].into_iter().chain(rows).map(Vec::from).collect()));
}

/// Rows of equal length, the header first.
pub(super) fn aligned(rows: Vec<Vec<String>>) -> String {
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            // A format's own padding panics beyond 65 535 characters.
            cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    Vec::from_iter(rows.iter().map(line)).join("\n")
}

pub(super) fn duration(seconds: f64) -> String {
    match seconds {
        ..90.0 => format!("{seconds:.1} s"),
        ..5400.0 => format!("{:.1} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.0} days", seconds / 86_400.0),
    }
}

fn size(bytes: f64) -> String {
    if bytes < 1e9 {
        format!("{:.0} MB", (bytes / 1e6).ceil())
    } else {
        format!("{:.1} GB", bytes / 1e9)
    }
}

/// Where each stage stands, and the rough cost of what is left.
pub(super) fn survey(reports: &[Report]) {
    let stages = || {
        reports
            .iter()
            .flat_map(|report| report.stages.iter().map(move |stage| (&report.pipeline, stage)))
    };
    table(
        ["stage", "state", "time", "disk", "why"],
        stages().map(|(pipeline, stage)| {
            let [time, disk] = match stage.state {
                State::Done => Default::default(),
                _ => [duration(stage.seconds), size(stage.bytes as f64)]
                    .map(|estimate| format!("~{estimate}")),
            };
            [
                format!("{pipeline}/{}", stage.name),
                stage.state.to_string(),
                time,
                disk,
                stage.reason.clone(),
            ]
        }),
    );
    let left: Vec<_> =
        stages().map(|(_, stage)| stage).filter(|stage| stage.state != State::Done).collect();
    let (seconds, bytes) = (
        left.iter().map(|stage| stage.seconds).sum(),
        left.iter().map(|stage| stage.bytes as f64).sum(),
    );
    out(&match left.len() {
        0 => "Nothing to run.".into(),
        count => format!("{count} to run: roughly {} and {}.", duration(seconds), size(bytes)),
    });
}
