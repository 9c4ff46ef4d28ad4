//! `kind: table`: τ and the speed-up over one kernel, as Parquet, Markdown and LaTeX.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::figure::symbol;
use super::selection::KernelName;
use crate::Failure;
use crate::case::CaseId;
use crate::input::{List, Node, Problem};
use crate::plan::Reader;
use crate::report::with_error;
use crate::stage::{Kind, Lineage, Output, Stage, Work};
use crate::table::{Row, Table, cells};

pub(super) const KIND: Kind =
    Kind { name: "table", version: 1, random: false, build, schema: Settings::json_schema };

/// A table of τ for print.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Settings {
    /// The `autocorrelation` stage.
    times: String,
    /// The columns (all).
    observables: Option<List<String>>,
    /// The kernel against which speed-ups are taken.
    reference: KernelName,
    /// Plain text above the table.
    #[serde(default)]
    caption: String,
}

struct Tabulate {
    settings: Settings,
    lineage: Lineage,
}

fn build(node: &Node, reader: &mut Reader<'_, '_>) -> Result<Box<dyn Stage>, Problem> {
    let mut settings: Settings = node.parse()?;
    let mut lineage =
        reader.stage(node, "times", &["autocorrelation"])?.narrowed(node, "observables")?;
    let reference = settings.reference.0.name();
    if lineage.cases.iter().all(|case| case.kernel != reference) {
        return Err(
            node.fault("reference", format!("`{}` has no case of {reference}", settings.times))
        );
    }
    lineage.cases.sort_by_key(|case| case.rungs);
    let (scale, length, caveat) =
        (reader.scale(), lineage.run_length(), lineage.system.caveat().unwrap_or_default());
    let legend = format!(
        "Times are in iterations, with one standard error; † marks an unreliable one. Scale: {scale}, {length}."
    );
    settings.caption = [&settings.caption, &legend, caveat]
        .join(" ")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    Ok(Box::new(Tabulate { settings, lineage }))
}

impl Stage for Tabulate {
    fn settings(&self) -> serde_json::Value {
        crate::store::files::json(&self.settings)
    }

    fn run(&self, work: &Work<'_>, output: &mut Output) -> Result<(), Failure> {
        let table = self.numbers(&work.input(&self.settings.times).table("tau")?);
        let (header, rows) = self.cells(&table);
        output.table("table", &table)?;
        output
            .draft
            .write("table.md", markdown(&self.settings.caption, &header, &rows).as_bytes())?;
        output.draft.write("table.tex", latex(&self.settings.caption, &header, &rows).as_bytes())
    }
}

impl Tabulate {
    fn numbers(&self, times: &Table) -> Table {
        let mut table = (CaseId::table()
            .texts(&["observable"])
            .floats(&["tau", "tau_error"])
            .flags(&["reliable"]))
        .floats(&["speedup", "speedup_error"])
        .flags(&["speedup_reliable"])
        .texts(&["caveat"]);
        let (cases, caveat) =
            (&self.lineage.cases, self.lineage.system.caveat().unwrap_or_default());
        for (&case, observable) in cases
            .iter()
            .flat_map(|case| self.lineage.observables.iter().map(move |name| (case, name)))
        {
            let read = |case: Option<CaseId>| {
                let row = times.rows().find(|row| {
                    row.text("observable") == observable && case.is_some_and(|case| case.owns(row))
                });
                row.map_or((f64::NAN, f64::NAN, false), |row| {
                    (row.number("tau"), row.number("tau_error"), row.flag("reliable"))
                })
            };
            let reference = cases.iter().copied().find(|other| {
                other.kernel == self.settings.reference.0.name() && other.rungs == case.rungs
            });
            let ((tau, error, reliable), (slow, slow_error, slow_reliable)) =
                (read(Some(case)), read(reference));
            let spread = if reference == Some(case) {
                0.0
            } else {
                libm::hypot(error / tau, slow_error / slow)
            };
            table.push(case.row(cells![
                observable,
                tau,
                error,
                reliable,
                slow / tau,
                spread * slow / tau,
                reliable && slow_reliable,
                caveat
            ]));
        }
        table
    }

    /// The header and the rows: first the times, then the speed-ups.
    fn cells(&self, table: &Table) -> (Vec<String>, Vec<Vec<String>>) {
        let symbols = self.lineage.observables.iter().map(|observable| symbol(observable));
        let header = ["", "K", "kernel"].map(String::from).into_iter().chain(symbols).collect();
        let mut rows = Vec::new();
        for (quantity, [value, error, reliable]) in [
            ("τ", ["tau", "tau_error", "reliable"]),
            ("speed-up", ["speedup", "speedup_error", "speedup_reliable"]),
        ] {
            for (index, case) in self.lineage.cases.iter().enumerate() {
                let cell = |row: Row<'_>| match row.number(error) {
                    0.0 => "1".into(),
                    error => {
                        with_error(row.number(value), error)
                            + if row.flag(reliable) { "" } else { " †" }
                    }
                };
                let delta = if case.is_lifted() && case.delta != 1.0 {
                    format!(", δ = {}", case.delta)
                } else {
                    String::new()
                };
                let names = [
                    if index == 0 { quantity.into() } else { String::new() },
                    case.rungs.to_string(),
                    case.kernel.to_uppercase() + &delta,
                ];
                rows.push(
                    names
                        .into_iter()
                        .chain(table.rows().filter(|row| case.owns(row)).map(cell))
                        .collect(),
                );
            }
        }
        (header, rows)
    }
}

pub(super) fn markdown(caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let escaped = |text: &str| -> String {
        text.chars()
            .flat_map(|c| r"\`*_[]<>|#&~$!".contains(c).then_some('\\').into_iter().chain([c]))
            .collect()
    };
    let line = |cells: &[String]| {
        format!("| {} |\n", cells.iter().map(|cell| escaped(cell)).collect::<Vec<_>>().join(" | "))
    };
    let body: String = rows.iter().map(|row| line(row)).collect();
    format!("{}\n\n{}{}|\n{body}", escaped(caption), line(header), "|---".repeat(header.len()))
}

fn latex(caption: &str, header: &[String], rows: &[Vec<String>]) -> String {
    let line = |cells: &[String]| {
        cells.iter().map(|cell| latex_text(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let body: String = rows
        .iter()
        .map(|row| format!("{}{}", if row[0].is_empty() { "" } else { "\\hline\n" }, line(row)))
        .collect();
    let (caption, columns, header) =
        (latex_text(caption), "r".repeat(header.len() - 3), line(header));
    format!(
        "\\begin{{table}}\n\\centering\n\\caption{{{caption}}}\n\\begin{{tabular}}{{lrl{columns}}}\n\\hline\n{header}{body}\\hline\n\\end{{tabular}}\n\\end{{table}}\n"
    )
}

/// Text that needs no package, and in which nothing is a command.
fn latex_text(text: &str) -> String {
    let plain = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        _ => c.into(),
    };
    const SYMBOLS: [(&str, &str); 14] = [
        ("φ\u{303}", r"\tilde\phi"),
        ("ψ\u{303}", r"\tilde\psi"),
        ("φ", r"\phi"),
        ("ψ", r"\psi"),
        ("β", r"\beta"),
        ("τ", r"\tau"),
        ("δ", r"\delta"),
        ("χ", r"\chi"),
        ("Γ", r"\Gamma"),
        ("ℰ", r"\mathcal{E}"),
        ("±", r"\pm"),
        ("×", r"\times"),
        ("†", r"\dagger"),
        ("−", "-"),
    ];
    SYMBOLS.iter().fold(text.chars().map(plain).collect(), |text: String, (symbol, command)| {
        text.replace(symbol, &format!("${command}$"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_is_no_markup() {
        assert_eq!(
            latex_text(r"\input{x} 5% φ̃₃"),
            r"\textbackslash{}input\{x\} 5\% $\tilde\phi$$_3$"
        );
        assert!(
            markdown("<b>*x*", &["|m|".into()], &[]).starts_with("\\<b\\>\\*x\\*\n\n| \\|m\\| |")
        );
    }
}
