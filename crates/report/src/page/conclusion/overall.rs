//! The first paragraphs: how far the claims hold as a whole, and how sure that is.

use crate::page::systems::{by_system, in_words, system_of};
use crate::page::wording::listed;
use crate::{ClaimRow, Evidence};

pub(crate) fn finding(claims: &[ClaimRow]) -> Vec<String> {
    let [measured, modelled, untested] = Evidence::ALL
        .map(|evidence| Vec::from_iter(claims.iter().filter(|own| own.rests_on(evidence))));
    let mut sentences = Vec::new();
    if measured.is_empty() {
        sentences.push("No claim has been tested by a run.".into());
    } else {
        sentences.push(format!("In our runs of {}, {}.", in_words(&measured), outcome(&measured)));
    }
    if !modelled.is_empty() {
        sentences.push(format!(
            "For {} we have only a model that is calibrated on short runs, which is less sure than a \
             measurement. By that model, {}.",
            topics(&modelled, &measured),
            outcome(&modelled)
        ));
    }
    if !untested.is_empty() {
        sentences.push(format!(
            "We have not tested {}.",
            topics(&untested, &[measured, modelled].concat())
        ));
    }
    sentences
}

/// What became of the trends and of the numbers among these `claims`.
fn outcome(claims: &[&ClaimRow]) -> String {
    let is_trend = |claim: &&ClaimRow| ["greater", "exponent"].contains(&&*claim.test);
    let (trends, numbers): (Vec<_>, Vec<_>) = claims.iter().copied().partition(is_trend);
    let name =
        |claim: &&ClaimRow| if claim.test == "greater" { "rankings" } else { "growth laws" }.into();
    let kinds = [(listed(trends.iter().map(name)), trends), ("stated numbers".into(), numbers)];
    let clauses = kinds.iter().filter(|(_, own)| !own.is_empty()).map(|(name, own)| {
        let [agree, differ, open] = ["agrees", "differs", "inconclusive"]
            .map(|verdict| own.iter().filter(|claim| claim.verdict == verdict).count());
        let share = |count: usize| if 2 * count > own.len() { "most" } else { "some" };
        match (agree, differ, open) {
            (_, 0, 0) => format!("the {name} hold"),
            (0, _, 0) => format!("the {name} do not hold"),
            (0, 0, _) => format!("the {name} cannot be decided"),
            (_, 0, _) => format!("{} of the {name} hold, and none is contradicted", share(agree)),
            (0, ..) => {
                format!("{} of the {name} do not hold, and none is confirmed", share(differ))
            }
            _ => format!("{} of the {name} hold, but {} do not", share(agree), share(differ)),
        }
    });
    Vec::from_iter(clauses).join("; ")
}

/// "The claims about" each system, or the parts of it that they all name. It says "some claims" if
/// `others` are about the same.
fn topics(claims: &[&ClaimRow], others: &[&ClaimRow]) -> String {
    let overlap = |claim: &ClaimRow, other: &ClaimRow| {
        system_of(claim) == system_of(other)
            && (claim.subject.is_empty()
                || other.subject.is_empty()
                || claim.subject == other.subject)
    };
    let is_part = claims.iter().any(|claim| others.iter().any(|other| overlap(claim, other)));
    let topics = by_system(claims.iter().copied()).into_iter().map(|(_, own)| {
        match own.iter().all(|claim| !claim.subject.is_empty()) {
            true => format!(
                "{} of {}",
                listed(own.iter().map(|claim| claim.subject.clone())),
                in_words(&own)
            ),
            false => in_words(&own),
        }
    });
    format!("{} claims about {}", if is_part { "some" } else { "the" }, listed(topics))
}
