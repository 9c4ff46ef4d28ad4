//! The figures and claims of several pipelines, gathered at the top of their output folder.

use std::path::{Path, PathBuf};

use ladderlift_figures::Page;

use crate::failure::At;
use crate::stages::empty_claims;
use crate::store::{Lock, files};
use crate::table::{Row, Table};
use crate::{Failure, Pipeline, RunError, Runner, State};

/// What [`gather`](Self::gather) wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct Collection {
    /// The PNG of each figure that is up to date; its SVG is beside it.
    pub figures: Vec<PathBuf>,
    /// Every claim. Those whose stage is not up to date are untested.
    pub claims: Table,
    /// The page that shows both.
    pub page: PathBuf,
}

impl Collection {
    /// Writes `figures/`, `claims.parquet` and `index.html` in `out`.
    pub fn gather(pipelines: &[Pipeline], out: &Path, title: &str) -> Result<Self, RunError> {
        let _lock = Lock::exclusive(&out.join(".collection.lock"), out)?;
        let (mut figures, mut tables) = (Vec::new(), Vec::new());
        for pipeline in pipelines {
            for (planned, report) in
                pipeline.stages.iter().zip(Runner::new(out).survey(pipeline)?.stages)
            {
                let done = report.state == State::Done;
                if let Some(untested) = planned.stage.untested_claims() {
                    tables.push(if done {
                        Table::read(&report.folder.join("claims.parquet"))?
                    } else {
                        untested
                    });
                }
                if done && report.kind == "figure" {
                    for extension in ["svg", "png"] {
                        let source = report.folder.join(format!("figure.{extension}"));
                        let copy = out.join(format!("figures/{}.{extension}", report.name));
                        files::write_if_changed(&copy, &std::fs::read(&source).at(&source)?)?;
                    }
                    figures.push(report.name);
                }
            }
        }
        figures.sort();
        let mut rows: Vec<Row<'_>> = tables.iter().flat_map(Table::rows).collect();
        rows.sort_by_key(|row| row.text("figure"));
        let mut claims = empty_claims();
        rows.iter().for_each(|row| claims.push(row.values()));
        files::write_if_changed(&out.join("claims.parquet"), &claims.encode()?)?;

        let page = write_page(out, title, &claims, &figures)?;
        Ok(Self {
            figures: figures.iter().map(|name| out.join(format!("figures/{name}.png"))).collect(),
            claims,
            page,
        })
    }
}

fn write_page(
    out: &Path,
    title: &str,
    claims: &Table,
    figures: &[String],
) -> Result<PathBuf, Failure> {
    let cells = |row: Row<'_>| {
        let [paper, ours] = claim_in_brief(&row);
        let said = [
            row.text("figure"),
            row.text("says"),
            &paper,
            &ours,
            row.text("verdict"),
            row.text("detail"),
        ];
        said.map(String::from).into()
    };
    let header = ["figure", "claim", "paper", "ours", "verdict", "shown"];
    let mut page =
        Page::new(title).heading("Claims").table(&header, claims.rows().map(cells).collect());
    for name in figures {
        page = page.heading(name).image(format!("figures/{name}.svg"), name);
    }
    let path = out.join("index.html");
    files::write_if_changed(&path, page.html().as_bytes())?;
    Ok(path)
}

/// The paper's value and ours ± its error, from a row of a table of claims.
pub fn claim_in_brief(row: &Row<'_>) -> [String; 2] {
    let sign = if row.text("test") == "greater" { "> " } else { "" };
    [
        format!("{sign}{}", row.number("paper_value")),
        with_error(row.number("value"), row.number("error")),
    ]
}

/// To two digits of the error.
fn with_error(value: f64, error: f64) -> String {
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
