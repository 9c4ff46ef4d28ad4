//! Where one statement stands, by the verdicts on the claims behind it, and why.

use ladderlift_stages::stage::{significant, with_rounded_error};
use ladderlift_tables::records::grouped;

use crate::page::systems::in_words as systems;
use crate::page::wording::{counted, listed};
use crate::{ClaimRow, Evidence, stated};

/// Of more differences than this, only the range is given.
const MOST_QUOTED: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Support {
    Holds,
    Fails,
    HoldsInModel,
    FailsInModel,
    Undecided,
}

impl Support {
    pub(super) const ALL: [Self; 5] =
        [Self::Holds, Self::Fails, Self::HoldsInModel, Self::FailsInModel, Self::Undecided];

    /// One difference refutes a statement, but it holds only if all its `claims` agree.
    pub(super) fn of(claims: &[&ClaimRow]) -> Self {
        let all_agree = claims.iter().all(|claim| claim.verdict == "agrees");
        let differs =
            |evidence| claims.iter().any(|own| own.verdict == "differs" && own.rests_on(evidence));
        match all_agree {
            true if claims.iter().all(|claim| claim.rests_on(Evidence::Run)) => Self::Holds,
            true => Self::HoldsInModel,
            false if differs(Evidence::Run) => Self::Fails,
            false if differs(Evidence::Model) => Self::FailsInModel,
            false => Self::Undecided,
        }
    }

    pub(super) fn heading(self) -> &'static str {
        match self {
            Self::Holds => "What holds, as measured",
            Self::Fails => "What does not hold, as measured",
            Self::HoldsInModel => "What a model supports, without a measurement",
            Self::FailsInModel => "What a model disputes, without a measurement",
            Self::Undecided => "What is undecided",
        }
    }
}

/// The evidence on a statement in a few sentences: the differences, the agreements, and what is open.
pub(super) fn of(claims: &[&ClaimRow]) -> String {
    let those = |chosen: &dyn Fn(&ClaimRow) -> bool| {
        Some(Vec::from_iter(claims.iter().copied().filter(|claim| chosen(claim))))
            .filter(|own| !own.is_empty())
    };
    let share = |own: &[&ClaimRow]| match (own.len(), claims.len()) {
        (_, 1) => "the claim".into(),
        (2, 2) => "both claims".into(),
        (part, all) if part == all => format!("all {all} claims"),
        (part, all) => format!("{part} of {}", counted(all, "claim")),
    };

    let mut sentences = Vec::new();
    for (evidence, verdict, source, verb) in [
        (Evidence::Run, "differs", "Runs", "contradict"),
        (Evidence::Model, "differs", "A model", "differs from"),
        (Evidence::Run, "agrees", "Runs", "confirm"),
        (Evidence::Model, "agrees", "A model", "agrees with"),
    ] {
        let Some(own) = those(&|claim| claim.rests_on(evidence) && claim.verdict == verdict) else {
            continue;
        };
        let numbers = if verdict == "differs" { differences(&own) } else { String::new() };
        sentences.push(format!("{source} of {} {verb} {}{numbers}.", systems(&own), share(&own)));
    }
    let open =
        claims.iter().copied().filter(|own| ["inconclusive", "untested"].contains(&&*own.verdict));
    for (cause, own) in grouped(open, |claim| why_open(claim)) {
        sentences.push(format!("For {} about {}, {cause}.", share(&own), systems(&own)));
    }
    sentences.join(" ")
}

fn why_open(claim: &ClaimRow) -> String {
    let was_tried = !["", "untested"].contains(&&*claim.stand_in_verdict);
    match (claim.rests_on(Evidence::Run), claim.rests_on(Evidence::Model), claim.reliable) {
        (true, _, true) => "the errors are too large to decide".into(),
        (true, _, false) => "runs of this length give no reliable number".into(),
        (_, true, true) => "the errors are too large for a model to decide".into(),
        (_, true, false) => "a model gives no reliable number".into(),
        _ if was_tried => {
            format!("only a stand-in ({}) was run, which decides nothing", claim.stand_in)
        }
        _ => "there is no run".into(),
    }
}

/// Our numbers beside the stated ones, to follow a clause.
fn differences(claims: &[&ClaimRow]) -> String {
    if claims.len() <= MOST_QUOTED {
        let quoted = claims.iter().map(|claim| {
            let paper = stated(&claim.test, claim.paper_value, claim.paper_error);
            format!("{} where {paper} is stated", with_rounded_error(claim.value, claim.error))
        });
        return format!(", with {}", listed(quoted));
    }
    // Rankings and exponents have no such factor.
    let has_factor =
        |claim: &&ClaimRow| ["value", "ratio"].contains(&&*claim.test) && claim.paper_value != 0.0;
    if !claims.iter().all(has_factor) {
        return String::new();
    }
    let factors = claims.iter().map(|claim| claim.value / claim.paper_value);
    let [least, most] =
        [f64::min, f64::max].map(|end| significant(factors.clone().fold(f64::NAN, end), 2));
    let range = if least < most { format!("{least} to {most}") } else { least.to_string() };
    format!(", with {range} times the stated numbers")
}
