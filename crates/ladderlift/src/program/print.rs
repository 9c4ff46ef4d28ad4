//! Text for the terminal. A closed pipe is no error.

use std::io::Write;

pub(super) fn out(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

pub(super) fn json(object: serde_json::Value) {
    out(&object.to_string());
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

pub(super) fn size(bytes: u64) -> String {
    match bytes as f64 {
        bytes @ ..999e3 => format!("{:.0} kB", (bytes / 1e3).ceil()),
        bytes @ ..999e6 => format!("{:.0} MB", (bytes / 1e6).ceil()),
        bytes => format!("{:.1} GB", bytes / 1e9),
    }
}
