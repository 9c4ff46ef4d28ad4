//! From lists of values to cases.

use std::collections::HashSet;

use ladderlift_tables::records::{CaseId, RUNGS};
use ladderlift_userdata::{Problem, limits, unknown};

use crate::stage::case_keys::{Deviation, KernelName};
use crate::stage::variants::Variant;
use crate::yaml::Node;

/// Every combination of a variant and its ladders with the kernels, of which only a lifted one takes a δ.
///
/// With `sizes`, the ladders are those, in that order.
pub fn sweep(
    variants: &[Variant],
    (kernels, all_deltas, sizes): (&[KernelName], &[Deviation], Option<&[usize]>),
    node: &Node,
) -> Result<Vec<CaseId>, Problem> {
    let mut cases = Vec::new();
    for variant in variants {
        let (mut seen, sizes) = (
            HashSet::new(),
            sizes.map_or_else(|| variant.ladders.keys().copied().collect(), Vec::from),
        );
        for kernel in kernels {
            let deltas = if kernel.is_lifted() { all_deltas } else { &[Deviation(0.0)] };
            for (&Deviation(delta), &rungs) in
                deltas.iter().flat_map(|delta| sizes.iter().map(move |size| (delta, size)))
            {
                let plain = CaseId::new(kernel.name(), delta, rungs);
                let case = CaseId { swept: variant.swept.clone(), ..plain };
                if !seen.insert((case.kernel, (delta + 0.0).to_bits(), rungs)) {
                    return Err(node.fault("kernel", format!("the sweep repeats the case {plain}")));
                }
                cases.push(case);
                if cases.len() > limits::CASES {
                    return Err(node.problem(format!(
                        "the sweep passes the limit of {} cases",
                        limits::CASES
                    )));
                }
            }
        }
    }
    Ok(cases)
}

/// What a fit or a plot of these `cases` runs along: the key that `against` names, or else `rungs`,
/// or else the one other key that varies.
pub fn axis(cases: &[CaseId], settings: &Node) -> Result<String, Problem> {
    let keys: Vec<&str> = [RUNGS].into_iter().chain(cases[0].swept.keys()).collect();
    if let Some(name) = settings.get("against").and_then(|named| named.text().ok()) {
        let fault = || settings.fault("against", unknown("swept key", name, &keys));
        return keys.contains(&name).then(|| name.into()).ok_or_else(fault);
    }
    match varying_keys(cases)[..] {
        [] | [RUNGS, ..] => Ok(RUNGS.into()),
        [only] => Ok(only.into()),
        [one, other, ..] => Err(settings
            .problem(format!("both `{one}` and `{other}` are swept; choose one with `against`"))),
    }
}

/// Those of `rungs` and the swept keys in which the `cases` differ.
pub fn varying_keys(cases: &[CaseId]) -> Vec<&str> {
    let varies = |key: &&str| cases.iter().any(|case| case.number(key) != cases[0].number(key));
    [RUNGS].into_iter().chain(cases[0].swept.keys()).filter(varies).collect()
}
