//! The main numbers of a stage, with which `run` ends.

use ladderlift_report::page::shell_word;

use super::outcome::Stop;
use super::rows::{self, Detail, printable};
use super::{print, stored};
use crate::pipeline::{Row, StageReport, Value};

const ROWS: usize = 12;
const EFFICIENCY: &str = "efficiency";
const GAINS: &str = "steps for one effective sample, and the gain over a plain run";

/// A kind of stage, its main table, what that holds, and the columns that only `show` prints.
type MainTable = (&'static str, &'static str, &'static str, &'static [&'static str]);

const MAIN_TABLES: &[MainTable] = &[
    ("autocorrelation", "tau", "τ, in iterations", &[]),
    ("scaling", "exponents", "the power z with which τ grows along the sweep", &["prefactor"]),
    ("averages", "averages", "averages", &[]),
    ("averages", EFFICIENCY, GAINS, &["plain"]),
    ("profile", EFFICIENCY, GAINS, &["plain"]),
    ("relaxation", "tau", "relaxation at fixed temperature", &[]),
    (
        "predict",
        "predictions",
        "predicted τ, in the ideal limit and as expected of a run",
        &[
            "tau_observable_at_least",
            "iterations_per_sample",
            "iterations_per_sample_error",
            "tau_energy",
            "tau_energy_error",
            "expected_tau_energy",
            "expected_tau_energy_error",
        ],
    ),
    ("comparison", "comparison", "measured τ against predicted", &[]),
    (
        "ranking",
        "ranking",
        "ranking, with round trips in 1000 iterations",
        &["kernel", "delta", "flip"],
    ),
    ("table", "table", "τ and speed-ups", &["caveat"]),
    ("claims", "claims", "claims", &[]),
];

pub(super) fn print(stage: &StageReport) {
    MAIN_TABLES
        .iter()
        .filter(|(kind, ..)| *kind == stage.kind)
        .for_each(|main| print_table(stage, main));
}

fn print_table(stage: &StageReport, &(kind, name, title, omitted): &MainTable) {
    let path = stage.folder.join(name);
    let file = path.with_extension("parquet");
    let table = match stored::read(&file) {
        Ok(table) => table,
        Err(_) if name == EFFICIENCY && !file.exists() => return,
        Err(Stop(_, cause)) => return print::err(&format!("warning: {cause}")),
    };
    // The costs are news only where they give a gain.
    if name == EFFICIENCY && table.rows().all(|row| row.number("gain").is_nan()) {
        return;
    }
    let Some(first) = table.rows().next() else { return };
    let mut names = match kind {
        "claims" => rows::CLAIM_HEADER.into(),
        _ => Vec::from_iter(
            table.names().filter(|name| !omitted.contains(name) && !name.ends_with("reliable")),
        ),
    };
    let cells = |row: Row<'_>| {
        let mut cells = match kind {
            "claims" => rows::claim(row).map(Value::from).into(),
            _ => Vec::from_iter(names.iter().filter_map(|name| row.get(name))),
        };
        cells.push(remark(row).into());
        cells
    };
    let cells = Vec::from_iter(table.rows().take(ROWS).map(cells));
    names.push("");
    let lines = rows::aligned(&names, &cells, Detail::Brief);
    print::out(&format!("\n{}: {title}\n{lines}", printable(&stage.name)));
    if !first.text("caveat").is_empty() {
        print::out(&printable(first.text("caveat")));
    }
    let count = table.rows().len();
    if let Some(left) = rows::left_out(count - cells.len(), 0) {
        print::out(&format!(
            "{left}: ladderlift show {} --rows {count}",
            shell_word(&printable(&path.to_string_lossy()))
        ));
    }
}

fn remark(row: Row<'_>) -> &'static str {
    let is_false = |name| row.get(name) == Some(Value::Flag(false));
    if row.text("verdict") == "untested" && row.number("value").is_nan() {
        ""
    } else if is_false("reliable") {
        "unreliable"
    } else if is_false("speedup_reliable") {
        "unreliable speed-up"
    } else {
        ""
    }
}
