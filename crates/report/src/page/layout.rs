//! The sections of the page, in order.

use ladderlift_figures::{Page, Phrase};
use ladderlift_tables::store::Failure;

use crate::ClaimRow;
use crate::page::conclusion::Conclusion;
use crate::page::finished::Finished;
use crate::page::{comparisons, differences, figures, gains, health, parity, verdicts};

fn opening(claims: &[ClaimRow], all: &[Finished]) -> Page {
    if claims.is_empty() {
        return Page::default();
    }
    let page = Conclusion::of(claims, all).page();
    let figure = parity::figure(claims).into_iter();
    figure.fold(page, |page, own| page.figure(&own.svg(), parity::TITLE, &[]))
}

pub(crate) fn whole_page(
    title: &str,
    all: &[Finished],
    claims: &[ClaimRow],
) -> Result<Page, Failure> {
    let sections = [
        ("Verdicts", verdicts::section(claims, all)),
        ("Where we differ", differences::section(claims, all)?),
        ("Figures and tables", figures::section(all)?),
        ("Did tempering pay?", gains::section(all)?),
        ("Measured against predicted", comparisons::section(all)?),
        ("Health of the runs", health::section(all)?),
    ];
    let sections: Vec<_> =
        sections.into_iter().filter(|(_, content)| !content.is_empty()).collect();
    let contents = sections.iter().map(|(name, _)| Phrase::from(name).to_id(name));
    let mut page =
        Page::new(title).append(opening(claims, all)).paragraph(Phrase::list(contents, " · "));
    for (name, content) in sections {
        page = page.section(name, name).append(content);
    }
    let verify =
        Phrase::from("Errors are one standard error. ").then(Phrase::code("ladderlift verify"));
    Ok(page.paragraph(verify.then(" checks the files in this folder, and recomputes what it can.")))
}
