//! Counts and lists as they are written in a sentence.

use ladderlift_tables::records::distinct;

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", with no name twice.
pub(crate) fn listed(names: impl IntoIterator<Item = String>) -> String {
    let names = distinct(names);
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
