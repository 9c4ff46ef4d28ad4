use super::*;
use crate::Evidence::{self, Model, Run};

/// A claim about a well that states 10. Its id is what it says.
fn claim(says: &str, evidence: Evidence, test: &str, value: f64, verdict: &str) -> ClaimRow {
    ClaimRow {
        id: says.into(),
        says: says.into(),
        system: "a well".into(),
        evidence: evidence.name().into(),
        test: test.into(),
        paper_value: 10.0,
        value,
        error: 1.0,
        reliable: true,
        verdict: verdict.into(),
        ..ClaimRow::default()
    }
}

#[test]
fn each_statement_stands_where_its_verdicts_put_it() {
    let in_water = |claim| ClaimRow { system: "water".into(), ..claim };
    let claims = [
        claim("a", Run, "greater", 2.0, "agrees"),
        claim("b", Run, "exponent", 10.0, "agrees"),
        claim("The gain is 10", Run, "ratio", 44.6, "differs"),
        ClaimRow { reliable: false, ..claim("τ is 10", Run, "value", 9.0, "inconclusive") },
        ClaimRow {
            subject: "τ".into(),
            ..in_water(claim("It helps", Model, "greater", 9.0, "agrees"))
        },
        ClaimRow {
            subject: "the angles".into(),
            stand_in: "vacuum".into(),
            stand_in_verdict: "agrees".into(),
            ..in_water(claim("They turn", Evidence::None, "value", 10.0, "untested"))
        },
    ];
    let stated = HashMap::from([("a", "IMGS beats MH."), ("b", "IMGS beats MH.")]);
    let expected = "\
In our runs of a well, the rankings and growth laws hold; some of the stated numbers do not hold, and none is confirmed.

For the claims about τ of water we have only a model that is calibrated on short runs, which is less sure than a measurement. \
By that model, the rankings hold.

We have not tested the claims about the angles of water.

A kernel is the rule that moves a run between temperatures, the rungs of its ladder. \
The claims are about Metropolis–Hastings (MH) and the irreversible Metropolised Gibbs sampler (IMGS). \
τ is the autocorrelation time: the shorter it is, the faster a run samples.

Each statement below stands for one claim or several. A number holds if ours is within 30% or three standard errors of it, \
and a ranking if the gap is over three standard errors.

What holds, as measured:
- IMGS beats MH.
  Runs of a well confirm both claims.

What does not hold, as measured:
- The gain is 10.
  Runs of a well contradict the claim, with 44.6 ± 1.0 where 10 is stated.

What a model supports, without a measurement:
- It helps.
  A model of water agrees with the claim.

What is undecided:
- τ is 10.
  For the claim about a well, runs of this length give no reliable number.
- They turn.
  For the claim about water, only a stand-in (vacuum) was run, which decides nothing.
";
    let Conclusion { paragraphs, lists } = Conclusion::new(&claims, &stated);
    let list = |(heading, items): &(&str, Vec<[String; 2]>)| {
        let items =
            items.iter().map(|[statement, grounds]| format!("- {statement}\n  {grounds}\n"));
        format!("\n{heading}:\n{}", String::from_iter(items))
    };
    assert_eq!(
        paragraphs.join("\n\n") + "\n" + &String::from_iter(lists.iter().map(list)),
        expected
    );
}

#[test]
fn a_statement_holds_as_measured_only_if_runs_confirm_all_of_it() {
    let stated = HashMap::from([("a", "It holds"), ("b", "It holds")]);
    for (evidence, verdict, support) in [
        (Run, "agrees", Support::Holds),
        (Run, "differs", Support::Fails),
        (Run, "inconclusive", Support::Undecided),
        (Model, "agrees", Support::HoldsInModel),
        (Model, "differs", Support::FailsInModel),
        (Evidence::None, "untested", Support::Undecided),
    ] {
        let claims =
            [claim("a", Run, "value", 10.0, "agrees"), claim("b", evidence, "value", 1.0, verdict)];
        let lists = Conclusion::new(&claims, &stated).lists;
        assert_eq!(
            Vec::from_iter(lists.iter().map(|list| list.0)),
            [support.heading()],
            "{verdict}"
        );
    }
}

#[test]
fn many_claims_without_conclusions_give_a_short_list() {
    let claims =
        Vec::from_iter((0..100).map(|id| claim(&id.to_string(), Run, "value", 10.0, "agrees")));
    let items = &Conclusion::new(&claims, &HashMap::new()).lists[0].1;
    assert_eq!(
        (items.len(), &*items[MOST_LISTED - 1][0]),
        (MOST_LISTED, "The verdicts have 89 more.")
    );
}
