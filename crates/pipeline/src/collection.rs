//! Reports: that of one pipeline, and the figures and claims of several gathered in one folder.

use std::path::{Path, PathBuf};

use ladderlift_report::{Finished, PAGE};
use ladderlift_store::{Failure, Table};

use crate::pipeline::Pipeline;
use crate::run_error::RunError;
use crate::runner::Runner;

/// What [`gather`](Self::gather) wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct Collection {
    /// The PNG of each figure that is up to date; its SVG and its PDF are beside it.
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
        let all = Vec::from_iter(pipelines.iter().map(|own| finished(own, out, true)));
        let (copied, claims) = ladderlift_report::gather(&all, out, title)?;
        let ending = |end: &str| {
            copied
                .iter()
                .filter(|path| path.extension().is_some_and(|own| own == end))
                .cloned()
                .collect()
        };
        Ok(Self { figures: ending("png"), tables: ending("md"), claims, page: out.join(PAGE) })
    }
}

impl Pipeline {
    /// Writes the report on this pipeline's results in `out`, and returns its path.
    pub fn write_page(&self, out: &Path) -> Result<PathBuf, Failure> {
        ladderlift_report::write_page(finished(self, out, false), &out.join(self.name()))
    }
}

fn finished<'a>(pipeline: &'a Pipeline, out: &Path, gathered: bool) -> Finished<'a> {
    Finished { plan: &pipeline.plan, results: Runner::new(out).up_to_date(pipeline), gathered }
}
