//! From lists of values to cases.

use ladderlift_input::{Node, Problem, limits, unknown};
use ladderlift_records::{CaseId, RUNGS};

use crate::case_keys::{Deviation, KernelName};
use crate::lineage::Variant;

/// Every combination, where only a lifted kernel takes a δ.
pub fn sweep(
    variants: &[Variant],
    (kernels, all_deltas, sizes): (&[KernelName], &[Deviation], &[usize]),
    node: &Node,
) -> Result<Vec<CaseId>, Problem> {
    let too_many =
        || node.problem(format!("the sweep passes the limit of {} cases", limits::CASES));
    let mut each = Vec::new();
    for KernelName(family) in kernels {
        let deltas = if family.is_lifted() { all_deltas } else { &[Deviation(0.0)] };
        for (&Deviation(delta), &rungs) in
            deltas.iter().flat_map(|delta| sizes.iter().map(move |size| (delta, size)))
        {
            let case = CaseId::new(family.name(), delta, rungs);
            if each.contains(&case) {
                return Err(node.fault("kernel", format!("the sweep repeats the case {case}")));
            }
            each.push(case);
            if each.len() * variants.len() > limits::CASES {
                return Err(too_many());
            }
        }
    }
    let of = |own: &Variant| {
        Vec::from_iter(each.iter().map(|case| CaseId { swept: own.swept.clone(), ..*case }))
    };
    Ok(variants.iter().flat_map(of).collect())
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
