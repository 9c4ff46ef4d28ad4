//! Claims, grouped by what they are about.

use crate::ClaimRow;

/// A file of claims need not name its system; its figure then does.
pub(crate) fn system_of(claim: &ClaimRow) -> &str {
    if claim.system.is_empty() { &claim.figure } else { &claim.system }
}

/// Each system with its claims, in the order in which they come.
pub(crate) fn by_system<'c>(
    claims: impl IntoIterator<Item = &'c ClaimRow>,
) -> Vec<(&'c str, Vec<&'c ClaimRow>)> {
    let mut systems = Vec::<(&str, Vec<&ClaimRow>)>::new();
    for claim in claims {
        match systems.iter_mut().find(|(name, _)| *name == system_of(claim)) {
            Some((_, own)) => own.push(claim),
            None => systems.push((system_of(claim), vec![claim])),
        }
    }
    systems
}
