//! Writing the page, and the files that are gathered with it.

use std::path::{Path, PathBuf};

use ladderlift_tables::store::{Failure, Lock, Stored, Table};

use crate::claims::Claims;
use crate::page::conclusion;
use crate::page::finished::{Finished, copies};
use crate::page::layout::whole_page;
use crate::page::shelf::Shelf;
use crate::{ClaimRow, merged_claims};

pub const PAGE: &str = "index.html";
pub const CLAIMS: &str = "claims.parquet";

/// Writes the page of one pipeline into its folder of results, and returns the page's path.
pub fn write_page(finished: Finished) -> Result<PathBuf, Failure> {
    let folder = &finished.folder.clone();
    let _lock = Lock::exclusive(&folder.join(".work/.page.lock"), folder)?;
    let (title, all) =
        (format!("{}, at {} scale", finished.plan.name, finished.plan.scale), [finished]);
    let mut shelf = Shelf::open(folder);
    let path = shelf.put(
        &page_name(folder, all[0].plan.stage_names()),
        whole_page(&title, &all, &all_claims(&all)?)?.html().as_bytes(),
    )?;
    shelf.close(&all).map(|()| path)
}

/// What [`gather`] wrote.
pub struct Gathered {
    /// The PNG of each figure that is up to date. Its SVG and its PDF are beside it.
    pub figures: Vec<PathBuf>,
    /// The Markdown of each table that is up to date. Its Parquet and LaTeX are beside it.
    pub tables: Vec<PathBuf>,
    pub claims: Table,
    /// How far the claims hold as a whole, as plain text.
    pub finding: String,
    pub page: PathBuf,
}

/// Writes `figures/`, `tables/`, the claims and the page in `out`.
pub fn gather(all: &[Finished], out: &Path, title: &str) -> Result<Gathered, Failure> {
    let _lock = Lock::exclusive(&out.join(".collection.lock"), out)?;
    let (mut shelf, mut copied) = (Shelf::open(out), Vec::new());
    for (planned, stored) in all.iter().flat_map(Finished::stages) {
        for (source, copy) in copies(planned, stored) {
            copied.push(shelf.put(&copy, &stored.bytes(&source)?)?);
        }
    }
    copied.sort();
    let claims = all_claims(all)?;
    let table = Table::of(&claims);
    shelf.put(CLAIMS, &table.encode()?)?;
    let page =
        shelf.put(&page_name(out, []), whole_page(title, all, &claims)?.html().as_bytes())?;
    shelf.close(all)?;
    let [figures, tables] = ["png", "md"].map(|ending| {
        let has_ending = |path: &&PathBuf| path.extension().is_some_and(|own| own == ending);
        copied.iter().filter(has_ending).cloned().collect()
    });
    let finding = conclusion::finding(&claims).join("\n");
    Ok(Gathered { figures, tables, claims: table, finding, page })
}

/// The usual name, or `index-2.html` and so on if a folder has it or one of the `stages` will.
fn page_name<'a>(folder: &Path, stages: impl IntoIterator<Item = &'a str>) -> String {
    let stages = Vec::from_iter(stages.into_iter().map(str::to_lowercase));
    let numbered = (2..).map(|number: u32| PAGE.replace('.', &format!("-{number}.")));
    let mut names = [PAGE.into()].into_iter().chain(numbered);
    let is_free = |name: &String| !stages.contains(name) && !folder.join(name).is_dir();
    names.find(is_free).expect("the numbers do not run out")
}

/// Every claim. Those whose stage is not up to date are untested.
fn all_claims(all: &[Finished]) -> Result<Vec<ClaimRow>, Failure> {
    let mut claims = Vec::new();
    for finished in all {
        for planned in &finished.plan.stages {
            let Some(stage) = Claims::of(planned) else { continue };
            let stored = finished.results.get(&planned.name);
            claims.extend(stored.map_or_else(|| Ok(stage.all_untested()), Stored::rows)?);
        }
    }
    Ok(merged_claims(claims))
}
