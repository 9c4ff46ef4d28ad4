//! `tau`, `reweight` and `predict`: questions about a user's own file.

use ladderlift_pipeline::{Answer, Row, Table, Value};
use serde_json::{Map, json};

use super::data_arguments::{PredictOptions, ReweightOptions, TauOptions};
use super::{Status, Stop, print};

pub(super) fn tau(options: &TauOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.file.data().tau(options.column.as_deref(), options.equilibrate)?;
    let table = &answer.tables[0].1;
    let row = table.rows().next().expect("there is one τ");
    if let Some(path) = &options.plot {
        answer.plot(path).map_err(|failure| Stop(Status::Failed, failure.to_string()))?;
    }
    if json {
        finish_json(object(table, row), &answer);
    } else {
        show(table);
    }
    conclude(&answer)
}

pub(super) fn reweight(options: &ReweightOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.ladder.data().reweight(&options.wanted())?;
    if json {
        let mut all: Map<_, _> =
            answer.tables.iter().map(|(name, table)| ((*name).into(), list(table))).collect();
        all.insert(
            "reliable".into(),
            answer.tables[0].1.rows().all(|row| row.flag("reliable")).into(),
        );
        finish_json(all, &answer);
    } else {
        for (index, (_, table)) in answer.tables.iter().enumerate() {
            (index > 0).then(|| print::out(""));
            show(table);
        }
    }
    conclude(&answer)
}

pub(super) fn predict(options: &PredictOptions, json: bool) -> Result<Status, Stop> {
    let answer = options.ladder.data().predict(&options.rungs, &options.kernel, options.delta)?;
    let Some((predictions, chosen)) =
        answer.table("predictions").zip(answer.table("recommendation"))
    else {
        return conclude(&answer);
    };
    let best = chosen.rows().next();
    if json {
        let recommendation = json!(best.map(|row| object(chosen, row)));
        finish_json(
            Map::from_iter([
                ("predictions".into(), list(predictions)),
                ("recommendation".into(), recommendation),
            ]),
            &answer,
        );
        return conclude(&answer);
    }
    show(predictions);
    print::out(
        "\nTimes are in iterations, if each draws a fresh configuration; a real run may be slower.",
    );
    print::out(&best.map_or(
        "Recommendation: none, since no kernel crosses these ladders; try more rungs.".into(),
        |row| {
            let (kernel, rungs) = (row.text("kernel"), row.number("rungs"));
            let caveat =
                if row.flag("reliable") { "" } else { " The pilot is in doubt, and so is this." };
            let tau = with_error(row.number("tau_beta"), row.number("tau_beta_error"));
            format!("Recommendation: {kernel} on {rungs} rungs, with τ of β = {tau}.{caveat}")
        },
    ));
    conclude(&answer)
}

fn conclude(answer: &Answer) -> Result<Status, Stop> {
    answer
        .warnings
        .iter()
        .for_each(|warning| print::err(&format!("warning: {}", printable(warning))));
    answer.failure.clone().map_or(Ok(Status::Done), |cause| Err(Stop(Status::Failed, cause)))
}

fn object(table: &Table, row: Row<'_>) -> Map<String, serde_json::Value> {
    let cell = |value| match value {
        Value::Integer(number) => json!(number),
        Value::Float(number) => json!(number),
        Value::Text(text) => json!(text),
        Value::Flag(flag) => json!(flag),
        _ => serde_json::Value::Null,
    };
    table.names().map(String::from).zip(row.values().map(cell)).collect()
}

fn list(table: &Table) -> serde_json::Value {
    table.rows().map(|row| object(table, row)).collect()
}

fn finish_json(mut object: Map<String, serde_json::Value>, answer: &Answer) {
    object.insert(
        "warnings".into(),
        json!(Vec::from_iter(answer.failure.iter().chain(&answer.warnings))),
    );
    print::out(&json!(object).to_string());
}

/// Each value with the error in the column after it. Columns that are all null are left out.
fn show(table: &Table) {
    let names: Vec<&str> = table.names().collect();
    let is_null = |name: &str| {
        table.rows().all(|row| matches!(row.get(name), Some(Value::Float(value)) if value.is_nan()))
    };
    let shown: Vec<usize> = (0..names.len())
        .filter(|&at| !names[at].ends_with("error") && names[at] != "doubt" && !is_null(names[at]))
        .collect();
    let cell = |row: Row<'_>, at: usize| match (
        row.get(names[at]),
        names.get(at + 1).filter(|next| next.ends_with("error")),
    ) {
        (Some(Value::Float(value)), Some(error)) => with_error(value, row.number(error)),
        (Some(Value::Float(value)), None) if names[at] == "effective_samples" && value < 1e15 => {
            format!("{value:.0}")
        }
        (Some(Value::Float(value)), None) => short(value),
        (Some(Value::Text(text)), _) => printable(&text),
        (Some(Value::Flag(flag)), _) => if flag { "yes" } else { "no" }.into(),
        _ => row.number(names[at]).to_string(),
    };
    let header = shown.iter().map(|&at| names[at].replace('_', " ")).collect();
    let rows = table.rows().map(|row| shown.iter().map(|&at| cell(row, at)).collect());
    print::aligned([header].into_iter().chain(rows).collect());
}

/// A file must not be able to send escape codes to the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// To six digits.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 | 1e-4..1e9 => rounded.to_string(),
        size if size.is_finite() => format!("{rounded:e}"),
        _ => "–".into(),
    }
}

/// To two digits of the error.
fn with_error(value: f64, error: f64) -> String {
    if !(value.is_finite() && error.is_normal()) {
        return if value.is_finite() && error != 0.0 {
            format!("{} ± ?", short(value))
        } else {
            short(value)
        };
    }
    match 1.0 - error.log10().floor() {
        decimals @ -6.0..=9.0 => format!("{value:.0$} ± {error:.0$}", decimals.max(0.0) as usize),
        decimals => format!(
            "{value:.*e} ± {error:.1e}",
            (value.abs().log10().floor() + decimals).clamp(0.0, 16.0) as usize
        ),
    }
}
