//! The rows of a table, as text for the terminal or as JSON.

use ladderlift_report::page::claim_in_brief;
use ladderlift_stages::stage::{six_digits, with_error};
use serde_json::{Map, json};

use super::print;
use crate::pipeline::{Row, Table, Value};

/// The columns whose error is called just `error`, and comes next.
const BEFORE_BARE_ERROR: [&str; 4] = ["value", "free_energy", "weight", "rate"];

pub(super) const CLAIM_HEADER: [&str; 4] = ["claim", "paper", "ours", "verdict"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// Every column, under its stored name.
    Full,
    /// Without the columns that are all null or empty, and without `doubt`, which the warnings repeat.
    Brief,
}

/// Aligned lines under a header, with each value beside its error.
pub(super) fn aligned(names: &[&str], rows: &[Vec<Value>], detail: Detail) -> String {
    let brief = detail == Detail::Brief;
    let is_float = |at: usize| rows.iter().all(|row| matches!(row[at], Value::Float(_)));
    let is_null = |at: usize| {
        rows.iter().all(|row| match &row[at] {
            Value::Float(value) => value.is_nan(),
            Value::Text(text) => text.is_empty(),
            _ => false,
        })
    };
    let error_of = |at: usize| {
        let stem = names[at].strip_suffix("_value").unwrap_or(names[at]);
        let named = names.iter().position(|name| name.strip_suffix("_error") == Some(stem));
        let bare = BEFORE_BARE_ERROR.contains(&names[at]) && names.get(at + 1) == Some(&"error");
        named.or(bare.then_some(at + 1)).filter(|&error| is_float(at) && is_float(error))
    };
    let errors = Vec::from_iter((0..names.len()).map(error_of));
    let shown: Vec<usize> = (0..names.len())
        .filter(|&at| !errors.contains(&Some(at)))
        .filter(|&at| !(brief && (names[at] == "doubt" || is_null(at))))
        .collect();
    let cell = |row: &[Value], at: usize| match (&row[at], errors[at].map(|error| &row[error])) {
        (Value::Float(value), _) if value.is_infinite() && !brief => value.to_string(),
        // Where a paper states no error, none is missing.
        (&Value::Float(value), Some(&Value::Float(error)))
            if error.is_nan() && names[at] == "paper_value" =>
        {
            six_digits(value)
        }
        (&Value::Float(value), Some(&Value::Float(error))) => with_error(value, error),
        (&Value::Float(value), _) if names[at] == "effective_samples" && value < 1e15 => {
            format!("{value:.0}")
        }
        (&Value::Float(value), _) => six_digits(value),
        (Value::Integer(value), _) => value.to_string(),
        (Value::Text(text), _) => printable(text),
        (&Value::Flag(flag), _) => if flag { "yes" } else { "no" }.into(),
    };
    let title = |&at: &usize| printable(names[at]).replace('_', if brief { " " } else { "_" });
    let lines = rows.iter().map(|row| shown.iter().map(|&at| cell(row, at)).collect());
    print::aligned([shown.iter().map(title).collect()].into_iter().chain(lines).collect())
}

/// The cells under [`CLAIM_HEADER`].
pub(super) fn claim(row: Row<'_>) -> [String; 4] {
    let [paper, ours] = claim_in_brief(&row);
    [row.text("id"), &paper, &ours, row.text("verdict")].map(printable)
}

pub(super) fn object<'n>(
    names: impl Iterator<Item = &'n str>,
    values: impl Iterator<Item = Value>,
) -> Map<String, serde_json::Value> {
    let cell = |value| match value {
        Value::Integer(number) => json!(number),
        Value::Float(number) => json!(number),
        Value::Text(text) => json!(text),
        Value::Flag(flag) => json!(flag),
    };
    names.map(String::from).zip(values.map(cell)).collect()
}

pub(super) fn list(table: &Table) -> serde_json::Value {
    table.rows().map(|row| object(table.names(), row.values())).collect()
}

/// A file must not be able to send escape codes to the terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The start of the line under a table that is cut; none if it is whole.
pub(super) fn left_out(rows: usize, parts: usize) -> Option<String> {
    let counts = [(rows, "row"), (parts, "part")].into_iter().filter(|&(count, _)| count > 0);
    let words =
        Vec::from_iter(counts.map(|(count, what)| {
            format!("{count} more {what}{}", if count > 1 { "s" } else { "" })
        }));
    (!words.is_empty()).then(|| format!("… {}", words.join(" and ")))
}
