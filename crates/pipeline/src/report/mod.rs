//! The report: one page that needs no other file to be read.

mod collection;
mod comparisons;
mod contents;
mod figures;
mod finished;
mod health;
mod numbers;
mod shelf;
mod verdicts;

use std::path::{Path, PathBuf};

pub(crate) use collection::CLAIMS;
pub use collection::Collection;
use collection::copies;
pub(crate) use contents::Contents;
use finished::Finished;
use ladderlift_figures::{Page, Phrase};
pub use numbers::claim_in_brief;
pub(crate) use numbers::with_error;
use shelf::Shelf;

use crate::stages::merged_claims;
use crate::store::Lock;
use crate::table::Table;
use crate::{Failure, Pipeline};

pub(crate) const PAGE: &str = "index.html";

impl Pipeline {
    /// Writes the report on this pipeline's results in `out`, and returns its path.
    pub fn write_page(&self, out: &Path) -> Result<PathBuf, Failure> {
        let (folder, all) = (out.join(&self.name), [Finished::alone(self, out)]);
        let _lock = Lock::exclusive(&folder.join(".work/.page.lock"), &folder)?;
        let title = format!("{}, at {} scale", self.name, self.scale);
        let mut shelf = Shelf::open(&folder);
        let path = shelf.put(PAGE, page(&title, &all, &claims(&all)?)?.html().as_bytes())?;
        shelf.close(&all).map(|()| path)
    }
}

/// Every claim. Those whose stage is not up to date are untested.
fn claims(all: &[Finished<'_>]) -> Result<Table, Failure> {
    let mut tables = Vec::new();
    for finished in all {
        for planned in &finished.pipeline.stages {
            let Some(untested) = planned.stage.untested_claims() else { continue };
            let stored = finished.results.get(&planned.name);
            tables.push(stored.map_or(Ok(untested), |stored| stored.table("claims"))?);
        }
    }
    Ok(merged_claims(&tables))
}

fn page(title: &str, all: &[Finished<'_>], claims: &Table) -> Result<Page, Failure> {
    let sections = [
        ("Verdicts", verdicts::table(claims, all)),
        ("Where we differ", verdicts::differences(claims, all)?),
        ("Figures and tables", figures::section(all)?),
        ("Measured against predicted", comparisons::section(all)?),
        ("Health of the runs", health::section(all)?),
    ];
    let sections: Vec<_> =
        sections.into_iter().filter(|(_, content)| !content.is_empty()).collect();
    let contents = sections.iter().map(|(name, _)| Phrase::from(name).to_id(name));
    let mut page = Page::new(title).text(Phrase::list(contents, " · "));
    for (name, content) in sections {
        page = page.section(name, name).append(content);
    }
    let verify =
        Phrase::from("Errors are one standard error. ").then(Phrase::code("ladderlift verify"));
    Ok(page.text(verify.then(" checks the files in this folder, and recomputes what it can.")))
}
