//! The figures and claims of several pipelines, gathered at the top of their output folder.

use std::path::{Path, PathBuf};

use ladderlift_figures::Page;

use crate::failure::At;
use crate::stages::merged_claims;
use crate::store::{Lock, files};
use crate::table::{Row, Table};
use crate::{Failure, Pipeline, RunError, Runner, StageReport, State};

/// What [`gather`](Self::gather) wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct Collection {
    /// The PNG of each figure that is up to date; its SVG is beside it.
    pub figures: Vec<PathBuf>,
    /// The Markdown of each table that is up to date; its Parquet and LaTeX are beside it.
    pub tables: Vec<PathBuf>,
    /// Every claim. Those whose stage is not up to date are untested.
    pub claims: Table,
    /// The page that shows both.
    pub page: PathBuf,
}

impl Collection {
    /// Writes `figures/`, `tables/`, `claims.parquet` and `index.html` in `out`.
    pub fn gather(pipelines: &[Pipeline], out: &Path, title: &str) -> Result<Self, RunError> {
        let _lock = Lock::exclusive(&out.join(".collection.lock"), out)?;
        let (mut figures, mut tables, mut claims) = (Vec::new(), Vec::new(), Vec::new());
        for pipeline in pipelines {
            for (planned, report) in
                pipeline.stages.iter().zip(Runner::new(out).survey(pipeline)?.stages)
            {
                let done = report.state == State::Done;
                if let Some(untested) = planned.stage.untested_claims() {
                    claims.push(if done {
                        Table::read(&report.folder.join("claims.parquet"))?
                    } else {
                        untested
                    });
                }
                match report.kind.as_str() {
                    "figure" if done => figures.push(copy(&report, out, &["svg", "png"])?),
                    "table" if done => tables.push(copy(&report, out, &["parquet", "tex", "md"])?),
                    _ => {}
                }
            }
        }
        figures.sort();
        let collection =
            Self { figures, tables, claims: merged_claims(&claims), page: out.join("index.html") };
        files::write_if_changed(&out.join("claims.parquet"), &collection.claims.encode()?)?;
        files::write_if_changed(&collection.page, collection.html(title)?.as_bytes())?;
        Ok(collection)
    }

    fn html(&self, title: &str) -> Result<String, Failure> {
        let cells = |row: Row<'_>| {
            let [paper, ours] = claim_in_brief(&row);
            [
                row.text("figure"),
                row.text("says"),
                &paper,
                &ours,
                row.text("verdict"),
                row.text("detail"),
            ]
            .map(String::from)
            .into()
        };
        let header = ["figure", "claim", "paper", "ours", "verdict", "shown"];
        let mut page = Page::new(title)
            .heading("Claims")
            .table(&header, self.claims.rows().map(cells).collect());
        let stem =
            |path: &PathBuf| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        for name in self.figures.iter().map(stem) {
            page = page.heading(&name).image(format!("figures/{name}.svg"), &name);
        }
        for path in &self.tables {
            let table = Table::read(&path.with_extension("parquet"))?;
            let cells = |row: Row<'_>| {
                let [tau, speedup] = [["tau", "tau_error"], ["speedup", "speedup_error"]]
                    .map(|[value, error]| with_error(row.number(value), row.number(error)));
                let reliable = if row.flag("reliable") { "yes" } else { "no" };
                [
                    &row.number("rungs").to_string(),
                    row.text("kernel"),
                    row.text("observable"),
                    &tau,
                    reliable,
                    &speedup,
                ]
                .map(String::from)
                .into()
            };
            page = page
                .heading(stem(path))
                .paragraph(table.rows().next().map_or("", |row| row.text("caveat")));
            page = page.table(
                &["K", "kernel", "observable", "τ", "reliable", "speed-up"],
                table.rows().map(cells).collect(),
            );
        }
        Ok(page.html())
    }
}

/// Copies a figure's or a table's files to `figures/` or `tables/`, and returns the last copy's path.
fn copy(stage: &StageReport, out: &Path, extensions: &[&str]) -> Result<PathBuf, Failure> {
    let mut copy = PathBuf::new();
    for extension in extensions {
        let source = stage.folder.join(format!("{}.{extension}", stage.kind));
        copy = out.join(format!("{}s/{}.{extension}", stage.kind, stage.name));
        files::write_if_changed(&copy, &std::fs::read(&source).at(&source)?)?;
    }
    Ok(copy)
}

/// The paper's value and ours ± its error, from a row of a table of claims.
pub fn claim_in_brief(row: &Row<'_>) -> [String; 2] {
    let sign = if row.text("test") == "greater" { "> " } else { "" };
    let stands_in = row.text("verdict") == "untested" && row.number("value").is_finite();
    let remark =
        if stands_in { format!(" (stand-in: {})", row.text("stand_in")) } else { String::new() };
    [
        format!("{sign}{}", row.number("paper_value")),
        with_error(row.number("value"), row.number("error")) + &remark,
    ]
}

/// To two digits of the error.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    let decimals = if error > 0.0 && error.is_finite() {
        (1.0 - error.log10().floor()).clamp(0.0, 6.0) as usize
    } else {
        2
    };
    format!("{value:.decimals$} ± {error:.decimals$}")
}
