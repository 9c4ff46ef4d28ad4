//! The figures and claims of several pipelines, gathered at the top of their output folder.

use std::collections::BTreeSet;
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
        let mut shelf = Shelf::open(out);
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
                    "figure" if done => figures.push(shelf.copy(&report, &["svg", "png"])?),
                    "table" if done => tables.push(shelf.copy(&report, &["parquet", "tex", "md"])?),
                    _ => {}
                }
            }
        }
        figures.sort();
        let collection =
            Self { figures, tables, claims: merged_claims(&claims), page: out.join("index.html") };
        shelf.put("claims.parquet", &collection.claims.encode()?)?;
        shelf.put("index.html", collection.html(title)?.as_bytes())?;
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

/// The top of an output folder, where a user's own files may have the names that we need.
struct Shelf<'a> {
    out: &'a Path,
    /// The hash of everything that we have put there.
    ours: BTreeSet<String>,
}

impl<'a> Shelf<'a> {
    const RECORD: &'static str = ".collection.json";

    fn open(out: &'a Path) -> Self {
        let record = std::fs::read(out.join(Self::RECORD))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        Self { out, ours: record.unwrap_or_default() }
    }

    fn put(&mut self, name: &str, bytes: &[u8]) -> Result<PathBuf, Failure> {
        let path = self.out.join(name);
        if self.ours.insert(files::hash(bytes)) {
            files::write_json(&self.out.join(Self::RECORD), &self.ours)?;
        }
        if files::hash_of_file(&path).is_ok_and(|found| !self.ours.contains(&found)) {
            files::keep(&path, path.clone())?;
        }
        files::write_if_changed(&path, bytes).map(|()| path)
    }

    /// Copies a figure's or a table's files to `figures/` or `tables/`, and returns the last copy's path.
    fn copy(&mut self, stage: &StageReport, extensions: &[&str]) -> Result<PathBuf, Failure> {
        extensions.iter().try_fold(PathBuf::new(), |_, extension| {
            let source = stage.folder.join(format!("{}.{extension}", stage.kind));
            self.put(
                &format!("{}s/{}.{extension}", stage.kind, stage.name),
                &std::fs::read(&source).at(&source)?,
            )
        })
    }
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
