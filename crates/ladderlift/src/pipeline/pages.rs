//! The report on one pipeline, and that on several with their figures and claims in one folder.

use std::path::{Path, PathBuf};

use ladderlift_report::page::{self, Finished, Gathered};
use ladderlift_tables::store::Store;

use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::Runner;
use crate::pipeline::session::Session;

impl Pipeline {
    /// Writes the report on this pipeline's results in `out`, and returns its path.
    pub fn write_page(&self, out: &Path) -> Result<PathBuf, RunError> {
        Ok(page::write_page(self.finished(&Runner::new(out).store(self), false)?)?)
    }

    fn finished(&self, store: &Store, gathered: bool) -> Result<Finished, RunError> {
        let pipeline = Runner::new(store.folder()).settled(self, store)?;
        let results =
            Session::new(&pipeline, store).only_published().up_to_date(&pipeline.plan.stages);
        Ok(Finished { plan: pipeline.plan, folder: store.folder().into(), results, gathered })
    }
}

/// Writes `figures/`, `tables/`, `claims.parquet` and `index.html` in `out`.
pub(crate) fn gather(
    pipelines: &[Pipeline],
    out: &Path,
    title: &str,
) -> Result<Gathered, RunError> {
    // A copy of a pipeline that the user has varied may have that pipeline's folder.
    let store = |own: &Pipeline| match Runner::new(out).store(own) {
        store if store.folder().exists() => store,
        _ => Store::open(out.join(&own.plan.name)),
    };
    let all = pipelines.iter().map(|own| own.finished(&store(own), true));
    Ok(page::gather(&all.collect::<Result<Vec<_>, _>>()?, out, title)?)
}
