//! The claims with their verdicts, and what was tried on those that differ.

use ladderlift_figures::{Page, Phrase, Tone};
use ladderlift_findings::{ClaimRow, Explanation};
use ladderlift_store::Failure;

use crate::finished::Finished;
use crate::numbers::{rounded, solved, stated};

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
fn place(claim: &ClaimRow, all: &[Finished<'_>]) -> Phrase {
    let (figure, panel) = (claim.figure.as_str(), claim.panel.as_str());
    let (text, id) = match panel {
        "" => (figure.into(), figure.into()),
        _ => (format!("{figure} ({panel})"), format!("{figure}.{panel}")),
    };
    let shown = all.iter().any(|finished| finished.results.contains_key(figure));
    if shown { Phrase::figure(&text).to_id(&id) } else { Phrase::figure(&text) }
}

fn cells(claim: &ClaimRow, all: &[Finished<'_>]) -> Vec<Phrase> {
    let mut says =
        place(claim, all).then(" ").then(claim.says.as_str()).remark(claim.detail.as_str());
    if !claim.decided_by.is_empty() {
        says = says.remark(&format!("To decide it: {}.", claim.decided_by.as_str()));
    }
    let mut verdict = badge(claim.verdict.as_str(), claim.verdict.as_str());
    match (claim.verdict.as_str(), claim.stand_in_verdict.as_str()) {
        ("differs", _) => {
            verdict = verdict.then(" ").then(Phrase::from("why").to_id(claim.id.as_str()))
        }
        (_, "" | "untested") => {}
        (_, other) => verdict = verdict.remark(&format!("{}: {other}", claim.stand_in.as_str())),
    }
    let ours = rounded(claim.value, claim.error);
    vec![
        says,
        Phrase::figure(&stated(&claim.test, claim.paper_value)),
        ours,
        solved(claim.predicted, claim.predicted_error),
        verdict,
    ]
}

pub(crate) fn table(claims: &[ClaimRow], all: &[Finished<'_>]) -> Page {
    if claims.is_empty() {
        return Page::default();
    }
    let with = |verdict: &'static str| claims.iter().filter(move |claim| claim.verdict == verdict);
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
        with("untested").map(|claim| claim.stand_in.as_str()).find(|name| !name.is_empty());
    let summary = stand_in.map_or("The untested claims".into(), |name| {
        format!("The untested claims, with what the stand-in ({name}) gives")
    });
    page.fold(summary, Page::default().cards(&HEADER, rows(&VERDICTS[3..])))
}

/// Claims that share an explanation share a table.
pub(crate) fn differences(claims: &[ClaimRow], all: &[Finished<'_>]) -> Result<Page, Failure> {
    let stages = all.iter().flat_map(|finished| finished.of_kind("claims"));
    let tried = stages.map(|(_, stored)| stored.rows::<Explanation>());
    let tried = tried.collect::<Result<Vec<_>, _>>()?.concat();
    let differing: Vec<&ClaimRow> =
        claims.iter().filter(|claim| claim.verdict == "differs").collect();
    let alike =
        |a: &&ClaimRow, b: &&ClaimRow| (&a.figure, &a.explanation) == (&b.figure, &b.explanation);

    let mut page = Page::default();
    for group in differing.chunk_by(alike) {
        if page.is_empty() {
            page = page.paragraph(TRIED);
        }
        let title = match group {
            [only] => format!("{}: {}", only.figure.as_str(), only.says.as_str()),
            _ => format!("{}: {} claims", group[0].figure.as_str(), group.len()),
        };
        page = group.iter().fold(page, |page, claim| page.anchor(claim.id.as_str()));
        let explanation = Some(group[0].explanation.as_str()).filter(|text| !text.is_empty());
        page = page.subsection("", title).paragraph(explanation.unwrap_or("The cause is unknown."));
        let header: Vec<&str> =
            [""].into_iter().chain(group.iter().map(|claim| claim.says.as_str())).collect();
        page = page.phrases(&header, alternatives(group, &tried));
    }
    Ok(page)
}

/// A row for each way of getting the numbers of a `group` of claims.
fn alternatives(group: &[&ClaimRow], tried: &[Explanation]) -> Vec<Vec<Phrase>> {
    let row = |name: Phrase, cell: &dyn Fn(&ClaimRow) -> Phrase| {
        [name].into_iter().chain(group.iter().copied().map(cell)).collect()
    };
    let mut rows = vec![
        row("the paper".into(), &|claim| stated(&claim.test, claim.paper_value).into()),
        row("ours".into(), &|claim| rounded(claim.value, claim.error)),
        row("predicted".into(), &|claim| solved(claim.predicted, claim.predicted_error)),
    ];
    let own = tried.iter().filter(|other| group.iter().any(|claim| claim.id == other.id));
    let mut seen = Vec::new();
    for variant in own.clone() {
        let name = variant.variant.as_str();
        if seen.contains(&name) {
            continue;
        }
        seen.push(name);
        let sampled = variant.kind == "estimator";
        let number = |found: &Explanation| {
            if sampled {
                rounded(found.value, found.error)
            } else {
                solved(found.value, found.error)
            }
        };
        let cell = |claim: &ClaimRow| {
            let found = own.clone().find(|other| {
                (other.id.as_str(), other.variant.as_str()) == (claim.id.as_str(), name)
            });
            found.map_or("–".into(), |found| match found.verdict.as_str() {
                "agrees" => number(found).then(" ").then(badge("agrees", "agrees")),
                _ => number(found),
            })
        };
        let how = if sampled { "" } else { "predicted" };
        rows.push(row(Phrase::from(name).remark(how), &cell));
    }
    rows
}
