//! RFC 4180 records that a spreadsheet opens safely.

use crate::pipeline::Value;

/// Without this Excel takes the file for a legacy code page, and garbles Greek letters.
pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// One line, with its ending.
pub(super) fn record(values: impl Iterator<Item = Value>, on_terminal: bool) -> String {
    let cell = |value| match value {
        Value::Integer(number) => number.to_string(),
        Value::Float(number) if number.is_finite() => format!("{number:?}"),
        // To a spreadsheet `-inf` is a formula.
        Value::Float(number) if number.is_infinite() => text(&number.to_string(), on_terminal),
        Value::Text(words) => text(&words, on_terminal),
        Value::Flag(flag) => flag.to_string(),
        _ => String::new(),
    };
    Vec::from_iter(values.map(cell)).join(",") + "\r\n"
}

fn text(text: &str, on_terminal: bool) -> String {
    // Some spreadsheets trim spaces before they look for a formula.
    let is_formula = text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
    let is_unsafe = |c: char| c.is_control() && (on_terminal || !"\t\r\n".contains(c));
    let text = if is_formula { "'" } else { "" }.to_owned() + &text.replace(is_unsafe, "\u{fffd}");
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
