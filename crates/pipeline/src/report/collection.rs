//! The figures and claims of several pipelines, gathered at the top of their output folder.

use std::path::{Path, PathBuf};

use super::{Finished, PAGE, Shelf};
use crate::store::Lock;
use crate::table::Table;
use crate::{Pipeline, RunError};

pub(crate) const CLAIMS: &str = "claims.parquet";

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
    /// The report.
    pub page: PathBuf,
}

impl Collection {
    /// Writes `figures/`, `tables/`, `claims.parquet` and `index.html` in `out`.
    pub fn gather(pipelines: &[Pipeline], out: &Path, title: &str) -> Result<Self, RunError> {
        let _lock = Lock::exclusive(&out.join(".collection.lock"), out)?;
        let all: Vec<_> =
            pipelines.iter().map(|pipeline| Finished::gathered(pipeline, out)).collect();
        let (mut shelf, mut copied) = (Shelf::open(out), Vec::new());
        for (planned, stored) in all.iter().flat_map(Finished::stages) {
            for (source, copy) in copies(planned.kind.name, &planned.name) {
                copied.push(shelf.put(&copy, &stored.bytes(&source)?)?);
            }
        }
        copied.sort();
        let ending = |end: &str| {
            copied
                .iter()
                .filter(|path| path.extension().is_some_and(|own| own == end))
                .cloned()
                .collect()
        };
        let claims = super::claims(&all)?;
        shelf.put(CLAIMS, &claims.encode()?)?;
        let page = shelf.put(PAGE, super::page(title, &all, &claims)?.html().as_bytes())?;
        shelf.close(&all)?;
        Ok(Self { figures: ending("png"), tables: ending("md"), claims, page })
    }
}

/// Each file of a stage that is copied to the top, and the copy's path.
pub(super) fn copies(kind: &str, stage: &str) -> Vec<(String, String)> {
    let endings: &[&str] = match kind {
        "figure" => &["svg", "png"],
        "table" => &["parquet", "tex", "md"],
        _ => &[],
    };
    endings.iter().map(|end| (format!("{kind}.{end}"), format!("{kind}s/{stage}.{end}"))).collect()
}
