//! The five sentences with which the report opens. All that they say is counted in the claims.

use crate::page::systems::{by_system, system_of};
use crate::{ClaimRow, Evidence};

type Claims<'c> = [&'c ClaimRow];

pub(crate) fn sentences(claims: &[ClaimRow]) -> [String; 5] {
    let [run, modelled, untested] = Evidence::ALL
        .map(|evidence| Vec::from_iter(claims.iter().filter(|own| own.rests_on(evidence))));
    let all = format!(
        "The evidence is a run for {} of the {}, only a calibrated model for {}, and none for {}.",
        run.len(),
        counted(claims.len(), "claim"),
        modelled.len(),
        untested.len()
    );
    [all, of_runs(&run), of_differences(&run), of_models(&modelled), of_untested(&untested)]
}

fn of_runs(run: &Claims<'_>) -> String {
    if run.is_empty() {
        return "No claim has been tested by a run.".into();
    }
    let open = match with(run, "inconclusive").len() {
        0 => String::new(),
        count => format!(", and cannot decide {}", counted(count, "claim")),
    };
    format!("Runs of {} confirm {}{open}.", systems(run), agreeing(run))
}

fn of_differences(run: &Claims<'_>) -> String {
    let differing = with(run, "differs");
    if differing.is_empty() {
        return "No run contradicts a claim.".into();
    }
    let parts = by_system(differing).into_iter().map(|(system, own)| {
        format!("{} about {system}{}", counted(own.len(), "claim"), factors(&own))
    });
    format!("Runs contradict {}.", listed(parts))
}

fn of_models(modelled: &Claims<'_>) -> String {
    if modelled.is_empty() {
        return "No verdict rests on a model.".into();
    }
    let [differing, open] = ["differs", "inconclusive"].map(|verdict| with(modelled, verdict));
    let differs = (!differing.is_empty()).then(|| {
        format!("differs from {}{}", counted(differing.len(), "claim"), factors(&differing))
    });
    let open = (!open.is_empty()).then(|| format!("cannot decide {}", open.len()));
    let rest = Some(listed(differs.into_iter().chain(open))).filter(|rest| !rest.is_empty());
    format!(
        "For {}, a model calibrated on pilot runs, which is no measurement, agrees with {}{}.",
        topics(modelled),
        agreeing(modelled),
        rest.map_or(String::new(), |rest| format!("; it {rest}"))
    )
}

fn of_untested(untested: &Claims<'_>) -> String {
    if untested.is_empty() {
        return "No claim is left untested.".into();
    }
    let tried = untested.iter().filter(|own| !["", "untested"].contains(&&*own.stand_in_verdict));
    let stand_ins = match listed(tried.map(|own| own.stand_in.clone())) {
        names if names.is_empty() => names,
        names => format!("; a stand-in ({names}) was run, but decides nothing"),
    };
    let verb = if untested.len() == 1 { "stays" } else { "stay" };
    format!(
        "{} about {} {verb} untested{stand_ins}.",
        counted(untested.len(), "claim"),
        topics(untested)
    )
}

/// How many of each kind of claim agree.
fn agreeing(claims: &Claims<'_>) -> String {
    let kinds = [
        ("ranking", &["greater"][..]),
        ("exponent", &["exponent"]),
        ("number", &["value", "ratio"]),
    ];
    let shares = kinds.into_iter().filter_map(|(name, tests)| {
        let own = Vec::from_iter(claims.iter().copied().filter(|own| tests.contains(&&*own.test)));
        (!own.is_empty())
            .then(|| format!("{} of {}", with(&own, "agrees").len(), counted(own.len(), name)))
    });
    listed(shares)
}

fn with<'c>(claims: &Claims<'c>, verdict: &str) -> Vec<&'c ClaimRow> {
    claims.iter().copied().filter(|own| own.verdict == verdict).collect()
}

fn systems(claims: &Claims<'_>) -> String {
    listed(claims.iter().map(|own| system_of(own).into()))
}

/// Each system, after what the claims say of it if they all name that.
fn topics(claims: &Claims<'_>) -> String {
    listed(by_system(claims.iter().copied()).into_iter().map(|(system, own)| {
        match own.iter().all(|claim| !claim.subject.is_empty()) {
            true => {
                format!("{} of {system}", listed(own.iter().map(|claim| claim.subject.clone())))
            }
            false => system.into(),
        }
    }))
}

/// How far our numbers lie from the stated ones. Rankings and exponents have no such factor.
fn factors(claims: &Claims<'_>) -> String {
    let numbers = claims.iter().filter(|own| ["value", "ratio"].contains(&&*own.test));
    let factors = numbers.map(|own| own.value / own.paper_value).filter(|own| own.is_finite());
    let digits = |factor: f64| format!("{factor:.1e}").parse().unwrap_or(factor);
    let ends = [f64::min, f64::max].map(|end| factors.clone().reduce(end).map(digits));
    let range = match ends {
        [Some(least), Some(most)] if least < most => format!("{least} to {most}"),
        [Some(only), _] => only.to_string(),
        _ => return String::new(),
    };
    let which = match factors.count() {
        count if count == claims.len() => String::new(),
        count => format!("{} ", counted(count, "number")),
    };
    format!(" ({which}at {range} times the stated value)")
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", with no name twice.
fn listed(names: impl IntoIterator<Item = String>) -> String {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    match distinct.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => distinct.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claim(system: &str, evidence: Evidence, test: &str, value: f64, verdict: &str) -> ClaimRow {
        ClaimRow {
            system: system.into(),
            evidence: evidence.name().into(),
            test: test.into(),
            paper_value: 10.0,
            value,
            verdict: verdict.into(),
            ..ClaimRow::default()
        }
    }

    #[test]
    fn a_models_verdicts_are_never_counted_among_those_of_runs() {
        let angles = ClaimRow {
            subject: "the angles".into(),
            stand_in: "vacuum".into(),
            stand_in_verdict: "agrees".into(),
            ..claim("water", Evidence::None, "value", 10.0, "untested")
        };
        let claims = [
            claim("a well", Evidence::Run, "greater", 2.0, "agrees"),
            claim("a well", Evidence::Run, "greater", 0.5, "differs"),
            claim("a well", Evidence::Run, "ratio", 44.6, "differs"),
            claim("a lattice", Evidence::Run, "value", 9.0, "inconclusive"),
            claim("water", Evidence::Model, "value", 9.0, "agrees"),
            claim("water", Evidence::Model, "value", 3.0, "differs"),
            claim("water", Evidence::Model, "value", 20.0, "differs"),
            angles,
        ];
        assert_eq!(
            sentences(&claims),
            [
                "The evidence is a run for 4 of the 8 claims, only a calibrated model for 3, and none for 1.",
                "Runs of a well and a lattice confirm 1 of 2 rankings and 0 of 2 numbers, and cannot decide 1 claim.",
                "Runs contradict 2 claims about a well (1 number at 4.5 times the stated value).",
                "For water, a model calibrated on pilot runs, which is no measurement, agrees with 1 of 3 numbers; it differs from 2 claims (at 0.3 to 2 times the stated value).",
                "1 claim about the angles of water stays untested; a stand-in (vacuum) was run, but decides nothing.",
            ]
        );
        assert_eq!(
            sentences(&claims[4..5])[1..3],
            ["No claim has been tested by a run.", "No run contradicts a claim."]
        );
    }
}
