//! Which chains disagree with the others.

use crate::{Error, Time, integrated_time};

/// An odd chain's mean lies so many of a usual chain's standard errors from the median.
const FAR: f64 = 5.0;
/// Without the odd chains, τ is free of doubt or so many times smaller.
const RELIEF: f64 = 3.0;
/// A chain is stuck if it keeps one value, though a usual chain of its length has so many independent ones.
const STUCK: f64 = 20.0;
const NAMED: usize = 4;

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let (lower, upper) = (values.get(values.len().checked_sub(1)? / 2)?, values[values.len() / 2]);
    Some(0.5 * (lower + upper))
}

/// Names the few of these `chains` that spoil their `pooled` time, if a few do.
pub fn disagreement(chains: &[&[f64]], pooled: &Time, names: &[String]) -> Option<String> {
    let is_constant =
        |chain: &&[f64]| chain.len() > 1 && chain.iter().all(|value| *value == chain[0]);
    // A pooled doubt stands by itself, and is traced to its chains only where those have names.
    let is_traced = !pooled.reliable() && !names.is_empty();
    if chains.len() < 2 || !(is_traced || chains.iter().any(is_constant)) {
        return None;
    }
    let times = Vec::from_iter(chains.iter().map(|chain| integrated_time(&[chain])));
    let of_each = |value: fn(&Time) -> f64| median(times.iter().flatten().map(value).collect());
    let (centre, tau) = (of_each(|own| own.mean)?, of_each(|own| own.tau)?);
    let spread = of_each(|own| own.mean_error * (own.samples as f64).sqrt())?;
    let is_stuck =
        |at: usize| times[at] == Err(Error::Constant) && chains[at].len() as f64 > STUCK * tau;
    let is_far = |at: usize| {
        let far =
            |own: &Time| (own.mean - centre).abs() * (own.samples as f64).sqrt() > FAR * spread;
        times[at].as_ref().is_ok_and(far)
    };
    let (odd, usual): (Vec<usize>, Vec<usize>) =
        (0..chains.len()).partition(|&at| is_stuck(at) || is_far(at));
    let name = |&at: &usize| names.get(at).cloned().unwrap_or_else(|| format!("chain {at}"));
    let further = (odd.len() > NAMED).then(|| format!("{} more", odd.len() - NAMED));
    let listed = Vec::from_iter(odd.iter().take(NAMED).map(name).chain(further)).join(" and ");
    if chains.len() == 2 && usual.is_empty() && times.iter().flatten().all(Time::reliable) {
        return Some(format!("{listed} disagree; they may sample different states or wells"));
    }
    let rest = integrated_time(&Vec::from_iter(usual.iter().map(|&at| chains[at]))).ok()?;
    let all_stuck = odd.iter().all(|&at| is_stuck(at));
    let is_cause = (odd.len() < usual.len() || all_stuck)
        && (rest.reliable() || RELIEF * rest.tau < pooled.tau);
    let what = match odd[..] {
        [] => return None,
        [_] if all_stuck => "disagrees with the others, and never moves",
        [_] => "disagrees with the others, and may be stuck in another well",
        _ => "disagree with the others, and may be stuck",
    };
    is_cause.then(|| format!("{listed} {what}; the others alone have τ = {:.3}", rest.tau))
}
