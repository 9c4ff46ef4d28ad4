//! What is said of a search that goes badly.

use ladderlift_tables::records::CaseId;
use ladderlift_weights::{Gap, Round, Shortfall, Tuning};

use crate::stage::{Lineage, significant, symbol};

const GAPS_NAMED: usize = 3;

/// Why a search with these `rounds` did not converge, which had `found` these gaps.
pub(crate) fn of_result(
    lineage: &Lineage,
    case: &CaseId,
    rounds: &[Round],
    converged: bool,
    found: &[Gap],
) -> Option<String> {
    let last = rounds.last().filter(|_| !converged)?;
    let cause = gaps(lineage, case, found).unwrap_or_else(|| shortfall(last));
    Some(format!("K = {}{}: the weights did not converge: {cause}", case.rungs, case.swept))
}

/// Why a tuned ladder cannot be trusted, if so.
pub(crate) fn of_tuning(case: &CaseId, tuning: &Tuning) -> Option<String> {
    let (cause, rungs) = (tuning.shortfall()?, tuning.rounds().last()?.rungs.len());
    let advice = match cause {
        Shortfall::TooFewRungs(_) => "raise `rungs`, or make it `auto`",
        Shortfall::Impassable(_) => "bring the ladder's ends closer together",
        _ => "raise `rounds` or `steps`",
    };
    Some(format!("K = {rungs}{}: the tuning did not converge: {cause}; {advice}", case.swept))
}

/// What a search's pilot has shown, if its rungs do not overlap.
pub(crate) fn of_pilot(lineage: &Lineage, case: &CaseId, found: &[Gap]) -> Option<String> {
    let cause = gaps(lineage, case, found)?;
    let sequel = match found.iter().any(|gap| gap.is_hopeless) {
        true => "No weights can mend this, so the search ends after one round",
        false => "The search goes on, but may not converge",
    };
    Some(format!("K = {}{}: {cause}. {sequel}", case.rungs, case.swept))
}

fn shortfall(last: &Round) -> String {
    let state = match last.errors {
        Some(_) => format!(
            "the occupancy is uneven by {:.2} and the largest error is {:.3}",
            last.unevenness(),
            last.largest_error()
        ),
        None => "only the first guess was made".into(),
    };
    format!("{state}; raise `rounds` or `iterations`")
}

fn gaps(lineage: &Lineage, case: &CaseId, gaps: &[Gap]) -> Option<String> {
    let (system, betas) = (&lineage.variant(case).system, lineage.betas(case));
    let pair = |&Gap { rungs: [hot, cold], .. }: &Gap| {
        let values = match system.boltzmann() {
            Some(k) => {
                format!("{:.1} and {:.1} K", 1.0 / (k * betas[hot]), 1.0 / (k * betas[cold]))
            }
            None => {
                let [hot, cold] = [betas[hot], betas[cold]].map(|beta| significant(beta, 4));
                format!("{} = {hot} and {cold}", symbol(system.parameter().name))
            }
        };
        format!("{hot} {} {cold} ({values})", if cold == hot + 1 { "and" } else { "to" })
    };
    let named =
        gaps.iter().take(GAPS_NAMED).map(pair).reduce(|all, next| format!("{all}, {next}"))?;
    let others = match gaps.len().saturating_sub(GAPS_NAMED) {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    let missing = gaps.iter().map(|gap| gap.missing_rungs).fold(0, usize::saturating_add);
    Some(format!(
        "rungs {named}{others} do not overlap, so chains cannot cross between them; \
         raise `rungs` to put about {missing} more there, or bring the ends of the `ladder` closer, or set `spacing: tuned`"
    ))
}
