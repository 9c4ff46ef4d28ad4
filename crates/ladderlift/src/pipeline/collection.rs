//! Reports: that of one pipeline, and the figures and claims of several gathered in one folder.

use std::path::{Path, PathBuf};

use ladderlift_report::page::{Finished, Gathered};
use ladderlift_tables::store::{Failure, Store};

use crate::pipeline::load::Pipeline;
use crate::pipeline::run_error::RunError;
use crate::pipeline::runner::Runner;
use crate::pipeline::session::Session;

/// Writes `figures/`, `tables/`, `claims.parquet` and `index.html` in `out`.
pub(crate) fn gather(
    pipelines: &[Pipeline],
    out: &Path,
    title: &str,
) -> Result<Gathered, RunError> {
    let runner = Runner::new(out);
    // A copy of a pipeline that the user has varied may have that pipeline's folder.
    let store = |own: &Pipeline| match runner.store(own) {
        store if store.folder().exists() => store,
        _ => Store::open(out.join(own.name())),
    };
    let stores = Vec::from_iter(pipelines.iter().map(store));
    let settled =
        pipelines.iter().zip(&stores).map(|(own, store)| own.settled(store, runner.monitor));
    let settled = settled.collect::<Result<Vec<_>, _>>()?;
    let all = pipelines
        .iter()
        .zip(&settled)
        .zip(&stores)
        .map(|((own, settled), store)| finished(settled.as_ref().unwrap_or(own), store, true));
    Ok(ladderlift_report::page::gather(&Vec::from_iter(all), out, title)?)
}

impl Pipeline {
    /// Writes the report on this pipeline's results in `out`, and returns its path.
    pub fn write_page(&self, out: &Path) -> Result<PathBuf, Failure> {
        let runner = Runner::new(out);
        let store = runner.store(self);
        let settled = self.settled(&store, runner.monitor).map_err(Failure::other)?;
        ladderlift_report::page::write_page(finished(
            settled.as_ref().unwrap_or(self),
            &store,
            false,
        ))
    }
}

fn finished<'a>(pipeline: &'a Pipeline, store: &Store, gathered: bool) -> Finished<'a> {
    let session = Session::new(pipeline, store, Runner::new(store.folder()).monitor);
    let (folder, results) = (store.folder().into(), session.only_published().assess_all());
    Finished { plan: &pipeline.plan, folder, results, gathered }
}
