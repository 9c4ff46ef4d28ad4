//! The claims with their verdicts, system by system.

use ladderlift_figures::{Page, Phrase, Tone};
use ladderlift_tables::records::distinct;

use crate::page::finished::Finished;
use crate::page::models;
use crate::page::numbers::{dagger, rounded, solved, stated};
use crate::page::systems::by_system;
use crate::page::wording::counted;
use crate::{ClaimRow, Evidence};

const VERDICTS: [(&str, Tone); 4] = [
    ("differs", Tone::Bad),
    ("inconclusive", Tone::Doubtful),
    ("agrees", Tone::Good),
    ("untested", Tone::Neutral),
];
const RULE: &str = "A number agrees if ours is within 30% of it (0.15 for an exponent) or within three \
    standard errors, and is precise enough to tell. A ranking is a ratio that must exceed 1 by three \
    standard errors. Predictions are solved for, not sampled; where only the limit of fresh \
    configurations can be solved, they are that limit. One without ± is good to its last digit. \
    † marks an unreliable number. Where the paper states an error, the three standard errors \
    are those of both sides together.";

fn badge(verdict: &str, text: &str) -> Phrase {
    let tone = VERDICTS.iter().find(|known| known.0 == verdict).map(|known| known.1);
    Phrase::badge(text, tone.unwrap_or(Tone::Neutral))
}

/// Where the claim's panel is, with a link if the page has it.
fn place(claim: &ClaimRow, all: &[Finished]) -> Phrase {
    if claim.rests_on(Evidence::Model) {
        // The paper's panel shows a run, which is not what this verdict rests on.
        let text = Phrase::figure(&claim.figure);
        return models::stage_of(&claim.id, all).into_iter().fold(text, Phrase::to_id);
    }
    let (figure, panel) = (claim.figure.as_str(), claim.panel.as_str());
    let (text, id) = match panel {
        "" => (figure.into(), figure.into()),
        _ => (format!("{figure} ({panel})"), format!("{figure}.{panel}")),
    };
    let shown = all.iter().any(|finished| finished.results.contains_key(figure));
    if shown { Phrase::figure(&text).to_id(&id) } else { Phrase::figure(&text) }
}

fn says(claim: &ClaimRow, all: &[Finished]) -> Phrase {
    let says = place(claim, all).then(" ").then(&claim.says).remark(&claim.detail);
    match claim.decided_by.as_str() {
        "" => says,
        run => says.remark(&format!("To decide it: {run}.")),
    }
}

fn ours(claim: &ClaimRow) -> Phrase {
    if claim.rests_on(Evidence::None) {
        return "–".into();
    }
    let number = rounded(claim.value, claim.error).then(dagger(claim.reliable));
    number.remark(if claim.rests_on(Evidence::Model) { &claim.evidence } else { "" })
}

fn stand_in(claim: &ClaimRow) -> Phrase {
    let number = rounded(claim.stand_in_value, claim.stand_in_error);
    match claim.stand_in_verdict.as_str() {
        "" | "untested" => number,
        verdict => number.remark(&format!("{}: {verdict}", claim.stand_in)),
    }
}

fn verdict(claim: &ClaimRow) -> Phrase {
    let badge = badge(&claim.verdict, &claim.verdict);
    match claim.verdict.as_str() {
        "differs" => badge.then(" ").then(Phrase::from("why").to_id(&claim.id)),
        _ => badge,
    }
}

/// A column that would be empty is left out.
fn table(claims: &[&ClaimRow], all: &[Finished]) -> Page {
    // Without a run, what was predicted is the stand-in's number.
    let predicted = |claim: &ClaimRow| match claim.rests_on(Evidence::Run) {
        true => claim.predicted,
        false => f64::NAN,
    };
    let any = |test: &dyn Fn(&ClaimRow) -> bool| claims.iter().any(|claim| test(claim));
    type Shown<'a> = (&'a str, bool, &'a dyn Fn(&ClaimRow) -> Phrase);
    let columns: [Shown<'_>; 6] = [
        ("claim", true, &|claim| says(claim, all)),
        ("paper", true, &stated),
        ("ours", any(&|claim| !claim.rests_on(Evidence::None)), &ours),
        ("predicted", any(&|claim| predicted(claim).is_finite()), &|claim| {
            solved(predicted(claim), claim.predicted_error)
        }),
        ("verdict", true, &verdict),
        ("stand-in", any(&|claim| claim.stand_in_value.is_finite()), &stand_in),
    ];
    let shown = || columns.iter().filter(|column| column.1);
    let rows = claims.iter().map(|claim| shown().map(|column| column.2(claim)).collect());
    Page::default().cards(&Vec::from_iter(shown().map(|column| column.0)), rows.collect())
}

/// A line for each kind of evidence, with the number of each verdict.
fn counts(claims: &[&ClaimRow]) -> Page {
    let mut page = Page::default();
    for evidence in Evidence::ALL {
        let badges = VERDICTS.iter().filter_map(|(verdict, _)| {
            let own = claims.iter().filter(|own| own.rests_on(evidence) && own.verdict == *verdict);
            let count = own.count();
            (count > 0).then(|| badge(verdict, &format!("{verdict}: {count}")))
        });
        if badges.clone().next().is_some() {
            let name = Phrase::from(format!("Evidence: {}. ", evidence.name()));
            page = page.paragraph(name.then(Phrase::list(badges, " ")));
        }
    }
    page
}

pub(crate) fn section(claims: &[ClaimRow], all: &[Finished]) -> Page {
    let mut page = Page::default();
    for (system, own) in by_system(claims) {
        if page.is_empty() {
            page = page.paragraph(RULE);
        }
        let [differing, open, agreeing, untested] = VERDICTS.map(|(verdict, _)| {
            Vec::from_iter(own.iter().copied().filter(|claim| claim.verdict == verdict))
        });
        let folded = |claims: &[&ClaimRow], name: &str| {
            let summary = format!("{name}: {}", counted(claims.len(), "claim"));
            Page::default().fold(summary, table(claims, all))
        };
        page = page
            .subsection("", format!("About {system}"))
            .append(counts(&own))
            .append(table(&[differing, open].concat(), all))
            .append(folded(&agreeing, "In agreement"))
            .append(folded(&untested, "Untested"));
        let costs =
            distinct(untested.iter().map(|claim| &claim.cost).filter(|cost| !cost.is_empty()));
        page = costs.into_iter().fold(page, Page::paragraph);
    }
    page
}
