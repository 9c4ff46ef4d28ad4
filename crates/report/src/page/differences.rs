//! What was tried on the claims that differ.

use ladderlift_figures::{Page, Phrase, Tone};
use ladderlift_tables::records::{distinct, grouped};
use ladderlift_tables::store::Failure;

use crate::page::finished::Finished;
use crate::page::models;
use crate::page::numbers::{rounded, solved, stated};
use crate::{ClaimRow, Evidence, Explanation, Modelled};

const TRIED: &str = "Each table sets the claim beside what the usual estimators of τ make of our samples, \
    with the error of one run as long as the paper's, and beside the prediction for other readings of the text.";

const MODELLED: &str = "No run has shown these differences. Their cause may lie in the model, in our reading of the paper, or in the paper.";

pub(crate) fn section(claims: &[ClaimRow], all: &[Finished]) -> Result<Page, Failure> {
    let differing = |evidence| {
        Vec::from_iter(
            claims.iter().filter(|own| own.verdict == "differs" && own.rests_on(evidence)),
        )
    };
    Ok(of_runs(&differing(Evidence::Run), all)?
        .append(of_models(&differing(Evidence::Model), all)?))
}

fn of_models(differing: &[&ClaimRow], all: &[Finished]) -> Result<Page, Failure> {
    let mut page = Page::default();
    for (planned, stored) in all.iter().flat_map(|finished| finished.of_kind("claims")) {
        let mut rows = stored.rows::<Modelled>()?;
        rows.retain(|row| differing.iter().any(|claim| claim.id == row.id));
        let own = differing.iter().filter(|claim| rows.iter().any(|row| row.id == claim.id));
        let Some(first) = own.clone().next() else { continue };
        page = own.clone().fold(page, |page, claim| page.anchor(&claim.id));
        page = page.subsection("", format!("{}: by a calibrated model", first.figure));
        let explanations =
            distinct(own.map(|claim| &claim.explanation).filter(|text| !text.is_empty()));
        page = explanations.into_iter().fold(page.paragraph(MODELLED), Page::paragraph);
        page = page.append(models::table(planned, &rows));
    }
    Ok(page)
}

/// Claims that share an explanation share a table.
fn of_runs(differing: &[&ClaimRow], all: &[Finished]) -> Result<Page, Failure> {
    let stages = all.iter().flat_map(|finished| finished.of_kind("claims"));
    let tried = stages.map(|(_, stored)| stored.rows::<Explanation>());
    let tried = tried.collect::<Result<Vec<_>, _>>()?.concat();
    let alike =
        |a: &&ClaimRow, b: &&ClaimRow| (&a.figure, &a.explanation) == (&b.figure, &b.explanation);

    let mut page = Page::default();
    for group in differing.chunk_by(alike) {
        if page.is_empty() {
            page = page.paragraph(TRIED);
        }
        let title = match group {
            [only] => format!("{}: {}", only.figure, only.says),
            _ => format!("{}: {} claims", group[0].figure, group.len()),
        };
        page = group.iter().fold(page, |page, claim| page.anchor(claim.id.as_str()));
        let explanation = Some(group[0].explanation.as_str()).filter(|text| !text.is_empty());
        page = page.subsection("", title).paragraph(explanation.unwrap_or("The cause is unknown."));
        let header: Vec<&str> =
            [""].into_iter().chain(group.iter().map(|claim| claim.says.as_str())).collect();
        page = page.table(&header, alternatives(group, &tried));
    }
    Ok(page)
}

/// A row for each way of getting the numbers of a `group` of claims.
fn alternatives(group: &[&ClaimRow], tried: &[Explanation]) -> Vec<Vec<Phrase>> {
    let row = |name: Phrase, cell: &dyn Fn(&ClaimRow) -> Phrase| {
        [name].into_iter().chain(group.iter().copied().map(cell)).collect()
    };
    let mut rows = vec![
        row("the paper".into(), &|claim| stated(claim)),
        row("ours".into(), &|claim| rounded(claim.value, claim.error)),
        row("predicted".into(), &|claim| solved(claim.predicted, claim.predicted_error)),
    ];
    let own = tried.iter().filter(|other| group.iter().any(|claim| claim.id == other.id));
    for (name, own) in grouped(own, |other| &other.variant) {
        let sampled = own[0].kind == "estimator";
        let written = if sampled { rounded } else { solved };
        let number = |found: &Explanation| written(found.value, found.error);
        let cell = |claim: &ClaimRow| {
            let found = own.iter().find(|other| other.id == claim.id);
            found.map_or("–".into(), |found| match found.verdict.as_str() {
                "agrees" => number(found).then(" ").then(Phrase::badge("agrees", Tone::Good)),
                _ => number(found),
            })
        };
        let how = if sampled { "" } else { "predicted" };
        rows.push(row(Phrase::from(name).remark(how), &cell));
    }
    rows
}
