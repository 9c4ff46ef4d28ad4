//! The claims with their verdicts, and what was tried on those that differ.

use ladderlift_figures::{Page, Phrase, Tone};

use super::Finished;
use super::numbers::{estimate, prediction, solved, stated};
use crate::Failure;
use crate::table::{Row, Table};

const VERDICTS: [(&str, Tone); 4] = [
    ("differs", Tone::Bad),
    ("inconclusive", Tone::Doubtful),
    ("agrees", Tone::Good),
    ("untested", Tone::Neutral),
];
const HEADER: [&str; 5] = ["claim", "paper", "ours", "predicted", "verdict"];
const RULE: &str = "A number agrees if ours is within 30% of it (0.15 for an exponent) or within three \
    standard errors, and is precise enough to tell. A ranking is a ratio that must exceed 1 by three \
    standard errors. Predictions are solved for, not sampled; where only the limit of fresh \
    configurations can be solved, they are that limit. One without ± is good to its last digit.";
const TRIED: &str = "Each table sets the claim beside what the usual estimators of τ make of our samples, \
    with the error of one run as long as the paper's, and beside the prediction for other readings of the text.";

fn badge(verdict: &str, text: &str) -> Phrase {
    let tone = VERDICTS.iter().find(|known| known.0 == verdict).map(|known| known.1);
    Phrase::badge(text, tone.unwrap_or(Tone::Neutral))
}

/// Where the claim's panel is, with a link if the page has it.
fn place(claim: &Row<'_>, all: &[Finished<'_>]) -> Phrase {
    let (figure, panel) = (claim.text("figure"), claim.text("panel"));
    let (text, id) = match panel {
        "" => (figure.into(), figure.into()),
        _ => (format!("{figure} ({panel})"), format!("{figure}.{panel}")),
    };
    let shown = all.iter().any(|finished| finished.results.contains_key(figure));
    if shown { Phrase::figure(&text).to_id(&id) } else { Phrase::figure(&text) }
}

fn cells(claim: Row<'_>, all: &[Finished<'_>]) -> Vec<Phrase> {
    let mut says =
        place(&claim, all).then(" ").then(claim.text("says")).remark(claim.text("detail"));
    if !claim.text("decided_by").is_empty() {
        says = says.remark(&format!("To decide it: {}.", claim.text("decided_by")));
    }
    let mut verdict = badge(claim.text("verdict"), claim.text("verdict"));
    match (claim.text("verdict"), claim.text("stand_in_verdict")) {
        ("differs", _) => {
            verdict = verdict.then(" ").then(Phrase::from("why").to_id(claim.text("id")))
        }
        (_, "" | "untested") => {}
        (_, other) => verdict = verdict.remark(&format!("{}: {other}", claim.text("stand_in"))),
    }
    let ours = estimate(&claim, "value", "error");
    vec![says, Phrase::figure(&stated(&claim)), ours, prediction(&claim), verdict]
}

pub(super) fn table(claims: &Table, all: &[Finished<'_>]) -> Page {
    if claims.rows().len() == 0 {
        return Page::default();
    }
    let with =
        |verdict: &'static str| claims.rows().filter(move |claim| claim.text("verdict") == verdict);
    let counts = VERDICTS
        .map(|(verdict, _)| badge(verdict, &format!("{verdict}: {}", with(verdict).count())));
    let rows = |verdicts: &[(&'static str, Tone)]| -> Vec<Vec<Phrase>> {
        verdicts
            .iter()
            .flat_map(|(verdict, _)| with(verdict))
            .map(|claim| cells(claim, all))
            .collect()
    };
    let page = Page::default().text(Phrase::list(counts, " ")).paragraph(RULE);
    let page = page.cards(&HEADER, rows(&VERDICTS[..3]));
    let stand_in =
        with("untested").map(|claim| claim.text("stand_in")).find(|name| !name.is_empty());
    let summary = stand_in.map_or("The untested claims".into(), |name| {
        format!("The untested claims, with what the stand-in ({name}) gives")
    });
    page.fold(summary, Page::default().cards(&HEADER, rows(&VERDICTS[3..])))
}

/// Claims that share an explanation share a table.
pub(super) fn differences(claims: &Table, all: &[Finished<'_>]) -> Result<Page, Failure> {
    let stages = all.iter().flat_map(|finished| finished.of_kind("claims"));
    let tables: Vec<Option<Table>> =
        stages.map(|(_, stored)| stored.table_if_any("explanations")).collect::<Result<_, _>>()?;
    let tried: Vec<Row<'_>> = tables.iter().flatten().flat_map(Table::rows).collect();
    let differing: Vec<Row<'_>> =
        claims.rows().filter(|claim| claim.text("verdict") == "differs").collect();
    let alike = |a: &Row<'_>, b: &Row<'_>| {
        ["figure", "explanation"].iter().all(|key| a.text(key) == b.text(key))
    };

    let mut page = Page::default();
    for group in differing.chunk_by(alike) {
        if page.is_empty() {
            page = page.paragraph(TRIED);
        }
        let title = match group {
            [only] => format!("{}: {}", only.text("figure"), only.text("says")),
            _ => format!("{}: {} claims", group[0].text("figure"), group.len()),
        };
        page = group.iter().fold(page, |page, claim| page.anchor(claim.text("id")));
        let explanation = Some(group[0].text("explanation")).filter(|text| !text.is_empty());
        page = page.subsection("", title).paragraph(explanation.unwrap_or("The cause is unknown."));
        let header: Vec<&str> =
            [""].into_iter().chain(group.iter().map(|claim| claim.text("says"))).collect();
        page = page.phrases(&header, alternatives(group, &tried));
    }
    Ok(page)
}

/// A row for each way of getting the numbers of a `group` of claims.
fn alternatives(group: &[Row<'_>], tried: &[Row<'_>]) -> Vec<Vec<Phrase>> {
    let row = |name: Phrase, cell: &dyn Fn(&Row<'_>) -> Phrase| {
        [name].into_iter().chain(group.iter().map(cell)).collect()
    };
    let mut rows = vec![
        row("the paper".into(), &|claim| stated(claim).into()),
        row("ours".into(), &|claim| estimate(claim, "value", "error")),
        row("predicted".into(), &prediction),
    ];
    let own =
        tried.iter().filter(|other| group.iter().any(|claim| claim.text("id") == other.text("id")));
    let mut seen = Vec::new();
    for variant in own.clone() {
        let name = variant.text("variant");
        if seen.contains(&name) {
            continue;
        }
        seen.push(name);
        let sampled = variant.text("kind") == "estimator";
        let number = |found: &Row<'_>| {
            if sampled {
                estimate(found, "value", "error")
            } else {
                solved(found, "value", "error")
            }
        };
        let cell = |claim: &Row<'_>| {
            let found = own.clone().find(|other| {
                (other.text("id"), other.text("variant")) == (claim.text("id"), name)
            });
            found.map_or("–".into(), |found| match found.text("verdict") {
                "agrees" => number(found).then(" ").then(badge("agrees", "agrees")),
                _ => number(found),
            })
        };
        let how = if sampled { "" } else { "predicted" };
        rows.push(row(Phrase::from(name).remark(how), &cell));
    }
    rows
}
