//! The sections of the page, in order.

use ladderlift_figures::{Page, Phrase};
use ladderlift_findings::ClaimRow;
use ladderlift_store::Failure;

use crate::finished::Finished;
use crate::{comparisons, figures, health, verdicts};

pub(crate) fn whole_page(
    title: &str,
    all: &[Finished<'_>],
    claims: &[ClaimRow],
) -> Result<Page, Failure> {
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
